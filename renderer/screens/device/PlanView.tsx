import { ArrowDownToLine, RefreshCw } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { ActionKind, SyncPlan } from '#shared/contract/sync.ts';
import { formatBytes, plural } from '#shared/format.ts';
import { sum } from '#shared/numbers.ts';
import { countKind, isChange } from '#shared/devices/sync-summary.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { toggled } from '../../components/forms/PickList.tsx';
import { EmptyState } from '../../components/Screen.tsx';
import { Toggle } from '../../components/forms/fields.tsx';
import { navigate } from '../../state/navigation.ts';
import { DiffList, Sign } from './DiffList.tsx';
import type { Planning } from './use-plan.ts';

const COUNTED: [ActionKind, string][] = [
  ['add', 'to add'],
  ['update', 'to update'],
  ['rename', 'to rename'],
  ['remove', 'to remove'],
  ['skip', 'skipped'],
  ['keep', 'unchanged'],
];

function Summary({ plan: { actions, space, notes } }: { plan: SyncPlan }): ReactNode {
  const bytesOf = (kind: ActionKind): number =>
    sum(actions.map((action) => (action.kind === kind ? (action.sizeBytes ?? 0) : 0)));
  const net = space?.addedBytes ?? bytesOf('add');
  return (
    <p className="row wrap plan-summary" role="status" aria-label="Plan summary">
      {!actions.some(isChange) && (
        <strong>{notes.length > 0 ? 'No files to change' : 'Nothing to do'} </strong>
      )}
      {COUNTED.map(([kind, words]) => {
        const count = countKind(actions, kind);
        return (
          count > 0 && (
            <span key={kind} className={isChange({ kind }) ? undefined : 'muted'}>
              {isChange({ kind }) && <Sign kind={kind} />}
              {count.toLocaleString('en')} {words}
              {(kind === 'add' || kind === 'update') && (
                <span className="muted"> ({formatBytes(bytesOf(kind))})</span>
              )}{' '}
            </span>
          )
        );
      })}
      {net !== bytesOf('add') && (
        <span className="muted">
          net {net < 0 ? '−' : '+'}
          {formatBytes(Math.abs(net))}
        </span>
      )}
    </p>
  );
}

export function PlanView({ plan, planning }: { plan: SyncPlan; planning: Planning }): ReactNode {
  const { choices, choose, isSyncing, run, query } = planning;
  const { unticked } = choices;
  const planned = query.input?.unticked ?? [];
  const [showsUnchanged, setShowsUnchanged] = useState(false);
  const hasChoices = plan.actions.some(
    (action) => isChange(action) || planned.includes(action.key),
  );
  const actions = useMemo(
    () => plan.actions.filter(({ kind }) => kind !== 'keep' || showsUnchanged || !hasChoices),
    [plan, showsUnchanged, hasChoices],
  );
  const toggle = (key: string): void => choose({ unticked: toggled(unticked, key) });
  return (
    <>
      <div className="toolbar plan-bar">
        <Summary plan={plan} />
        <div className="row push">
          {hasChoices && countKind(plan.actions, 'keep') > 0 && (
            <Toggle label="Show unchanged" value={showsUnchanged} onChange={setShowsUnchanged} />
          )}
          <IconButton
            icon={RefreshCw}
            label="Look at the device again"
            isDisabled={isSyncing}
            onPress={query.reload}
          />
        </div>
      </div>
      {actions.length > 0 ? (
        <DiffList
          label="Sync plan"
          actions={actions}
          ticks={{ unticked, planned, toggle }}
          run={isSyncing ? run : undefined}
        />
      ) : (
        <EmptyState
          icon={ArrowDownToLine}
          title="Nothing to copy yet"
          actions={<Button onPress={() => navigate('episodes')}>Browse episodes</Button>}
        >
          A device gets your downloaded, unplayed episodes, or what its rules choose. You can also
          drop episodes, shows or audio files on it.
        </EmptyState>
      )}
      <div className="row wrap plan-options">
        {(plan.removableForeign > 0 || choices.removeForeign) && (
          <Toggle
            label={`Remove ${plural(plan.removableForeign, 'file')} that Podferry did not put there`}
            value={choices.removeForeign}
            isDisabled={isSyncing}
            onChange={(removeForeign: boolean) => choose({ removeForeign })}
          />
        )}
        {(plan.adoptable > 0 || choices.adopt) && (
          <Toggle
            label="Adopt the episodes that gPodder, Podcast TUI or another library put there"
            hint="They are recognised by their audio, and renamed in place."
            value={choices.adopt}
            isDisabled={isSyncing}
            onChange={(adopt: boolean) => choose({ adopt })}
          />
        )}
      </div>
    </>
  );
}
