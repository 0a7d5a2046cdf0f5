import './diff.css';
import { Check, Folder } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { ActionKind, SyncAction } from '#shared/contract/sync.ts';
import { formatBytes, plural } from '#shared/format.ts';
import { isChange } from '#shared/devices/sync-summary.ts';
import { Progress } from '../../components/Progress.tsx';
import { VirtualList } from '../../components/VirtualList.tsx';
import { diffNames, groupByFolder, nameOf, type DiffLine } from './diff.ts';
import type { SyncProgress } from './sync-store.ts';

const KINDS: Record<ActionKind, { sign: string; label: string }> = {
  add: { sign: '+', label: 'Add' },
  rename: { sign: '~', label: 'Rename' },
  update: { sign: '↻', label: 'Update' },
  remove: { sign: '−', label: 'Remove' },
  keep: { sign: '=', label: 'Keep' },
  skip: { sign: '·', label: 'Skip' },
  foreign: { sign: '?', label: 'Not ours' },
};

export function Sign({ kind }: { kind: ActionKind }): ReactNode {
  return <span className="diff-sign" data-kind={kind} aria-hidden data-sign={KINDS[kind].sign} />;
}

interface RowOptions {
  /** Absent in a report, where there is nothing left to choose. */
  ticks?: {
    unticked: readonly string[];
    /** What the plan on screen was made with; it lags behind `unticked`. */
    planned: readonly string[];
    toggle: (key: string) => void;
  };
  /** Present while the plan runs. */
  run?: SyncProgress;
}

type RowProps = RowOptions & { action: SyncAction };

function Names({ action: { path, from } }: RowProps): ReactNode {
  if (from === null)
    return (
      <span className="diff-name truncate" title={path}>
        {nameOf(path)}
      </span>
    );
  const { before, after } = diffNames(from, path);
  return (
    <>
      <span className="diff-name truncate" title={path}>
        {after.map(({ text, changed }, at) => (changed ? <ins key={at}>{text}</ins> : text))}
      </span>
      <span className="diff-before truncate" title={from}>
        <span className="diff-was">was </span>
        {before.map(({ text, changed }, at) => (changed ? <del key={at}>{text}</del> : text))}
      </span>
    </>
  );
}

function RowStatus({ action, run }: RowProps): ReactNode {
  if (run?.done.has(action.key))
    return (
      <span className="row tight diff-done">
        <Check aria-hidden />
        done
      </span>
    );
  if (run?.current?.key === action.key)
    return <Progress label={nameOf(action.path)} fraction={run.current.fraction} />;
  return action.reason;
}

function DiffRow({ action, ticks, run }: RowProps): ReactNode {
  const { key, kind, path, sizeBytes } = action;
  const isUnticked = ticks?.unticked.includes(key) === true;
  return (
    <div role="listitem" className="diff-row" data-kind={kind}>
      <span className="row">
        {ticks && (isChange(action) || (kind === 'skip' && ticks.planned.includes(key))) && (
          <input
            type="checkbox"
            aria-label={`Include ${nameOf(path)}`}
            checked={!isUnticked}
            disabled={run !== undefined}
            onChange={() => ticks.toggle(key)}
          />
        )}
      </span>
      <Sign kind={kind} />
      <div className="pane">
        <span className="visually-hidden">{KINDS[kind].label}: </span>
        <Names action={action} />
      </div>
      <div className="diff-reason">
        <RowStatus action={action} run={run} />
      </div>
      <span className="diff-size">{sizeBytes !== null && formatBytes(sizeBytes)}</span>
    </div>
  );
}

export function DiffList({
  label,
  actions,
  ...options
}: RowOptions & { label: string; actions: readonly SyncAction[] }): ReactNode {
  const lines = useMemo(() => groupByFolder(actions), [actions]);
  function renderLine(line: DiffLine): ReactNode {
    if ('action' in line)
      return <DiffRow key={line.action.key} action={line.action} {...options} />;
    return (
      <div role="listitem" className="row diff-folder">
        <Folder aria-hidden />
        <span className="truncate">{line.folder || 'Top folder'}</span>
        <span className="muted small push">{plural(line.count, 'file')}</span>
      </div>
    );
  }
  return (
    <VirtualList aria-label={label} items={lines} rowHeight={32}>
      {renderLine}
    </VirtualList>
  );
}
