import { useEffect, useState, type ReactNode } from 'react';
import type { OutputOf } from '#shared/contract/index.ts';
import { plural } from '#shared/format.ts';
import { layOutPack } from '#shared/sampler/layout.ts';
import type { Pack } from '#shared/sampler/pack.ts';
import { slotsOf } from '#shared/sampler/slots.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { countKind, isChange, summariseActions } from '#shared/devices/sync-summary.ts';
import { cancelJobs } from '../../../api/cancel-jobs.ts';
import { core } from '../../../api/core.ts';
import { useQuery } from '../../../api/use-query.ts';
import { toggled } from '../../../components/forms/PickList.tsx';
import { JobBar } from '../../../components/JobBar.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { Segments, Toggle } from '../../../components/forms/fields.tsx';
import { FormDialog, Sheet } from '../../../components/overlays/Dialog.tsx';
import { confirm } from '../../../components/overlays/prompts.tsx';
import { useJob } from '../../../state/progress.ts';
import { DiffList } from '../../device/DiffList.tsx';
import { Report } from '../../device/Report.tsx';
import type { SyncProgress } from '../../device/sync-store.ts';
import { groupNoun } from '../devices.tsx';
import { Warnings } from '../pack/Limits.tsx';
import { CardField } from './CardField.tsx';

const CARD_JOB = 'card';
const MODES = { add: 'Add', replace: 'Replace' };

function groupsOf(pack: Pack): string[] {
  const { groupOf } = slotsOf(samplerSpec(pack.device), pack.options);
  return [...new Set(layOutPack(pack).placed.map(({ slot }) => groupOf(slot)))].filter(Boolean);
}

function confirmRemoval(count: number, backup: boolean): Promise<boolean> {
  return confirm({
    title: `Remove or overwrite ${plural(count, 'file')} on the card?`,
    body: backup
      ? 'The whole card is backed up first.'
      : 'There will be no backup, so this cannot be undone.',
    action: 'Replace',
  });
}

export function CopyDialog({ pack }: { pack: Pack }): ReactNode {
  const [choices, setChoices] = useState({
    card: '',
    replace: false,
    backup: true,
    groups: undefined as string[] | undefined,
    unticked: [] as string[],
  });
  const [run, setRun] = useState<SyncProgress>();
  const [report, setReport] = useState<OutputOf<'cards.apply'>>();
  const { card, replace, backup, groups, unticked } = choices;
  const request = { source: { packId: pack.id }, ...choices };
  const query = useQuery(
    'cards.plan',
    card === '' || groups?.length === 0 || report ? null : request,
  );
  const [exporting, copying] = [useJob('sampler'), useJob('sync', CARD_JOB)];
  useEffect(() => () => void cancelJobs(CARD_JOB), []);
  const choose = (changes: Partial<typeof choices>): void =>
    setChoices((now) => (run ? now : { ...now, unticked: [], ...changes }));
  const [allGroups] = useState(() => groupsOf(pack));
  const noun = groupNoun(samplerSpec(pack.device));
  const plan =
    query.error === null && query.input?.card === card && groups?.length !== 0
      ? query.data
      : undefined;

  async function copy(): Promise<void> {
    if (!plan) return;
    const lost = countKind(plan.actions, 'remove') + countKind(plan.actions, 'update');
    if (replace && lost > 0 && !(await confirmRemoval(lost, backup))) return;
    setRun({ done: new Set(), current: null });
    const stop = core.on('sync.progress', ({ deviceId, done, current }) => {
      if (deviceId === CARD_JOB)
        setRun((now) => now && { done: new Set([...now.done, ...done]), current });
    });
    try {
      setReport(await core.call('cards.apply', { ...request, digest: plan.digest }));
    } catch (error) {
      query.reload();
      throw error;
    } finally {
      stop();
      setRun(undefined);
    }
  }

  if (report)
    return (
      <Sheet title="Copy to card">
        <Report report={report} />
        {report.backup !== null && <p>What was on the card is backed up in {report.backup}.</p>}
        <p className="muted">Eject the card before you take it out.</p>
      </Sheet>
    );
  return (
    <FormDialog
      wide
      title="Copy to card"
      submitLabel="Copy"
      canSubmit={query.isCurrent && plan?.actions.some(isChange) === true}
      onSubmit={copy}
    >
      <CardField
        value={card}
        isDisabled={run !== undefined}
        onChange={(folder) => choose({ card: folder })}
      />
      <div className="row wrap">
        <Segments
          label="Mode"
          value={replace ? 'replace' : 'add'}
          options={MODES}
          onChange={(mode: string) => choose({ replace: mode === 'replace' })}
        />
        <span className="muted">
          {replace
            ? 'The card will mirror the pack. Other files are deleted.'
            : 'What is on the card stays.'}
        </span>
        {replace && (
          <div className="push">
            <Toggle
              label="Back the card up first"
              value={backup}
              onChange={(on: boolean) => choose({ backup: on, unticked })}
            />
          </div>
        )}
      </div>
      {allGroups.length > 0 && (
        <div className="row wrap spaced" role="group" aria-label={`${noun}s to copy`}>
          <Toggle
            label={`All ${noun.toLowerCase()}s`}
            value={!groups}
            onChange={(all: boolean) => choose({ groups: all ? undefined : allGroups })}
          />
          {groups &&
            allGroups.map((group) => (
              <Toggle
                key={group}
                label={`${noun} ${group}`}
                value={groups.includes(group)}
                onChange={() => choose({ groups: toggled(groups, group) })}
              />
            ))}
        </div>
      )}
      {query.error !== null && <Notice tone="error">{query.error}</Notice>}
      {plan && (
        <>
          <Warnings warnings={plan.warnings} />
          <p role="status" aria-label="Plan summary">
            <strong>{summariseActions(plan.actions, 'plan')}.</strong> {plan.notes.join(' ')}
          </p>
          <div className="bordered diff-report card-diff">
            <DiffList
              label="Copy plan"
              actions={plan.actions}
              run={run}
              ticks={{
                unticked,
                planned: query.input?.unticked ?? [],
                toggle: (key) => choose({ unticked: toggled(unticked, key) }),
              }}
            />
          </div>
        </>
      )}
      <JobBar job={copying ?? exporting} />
    </FormDialog>
  );
}
