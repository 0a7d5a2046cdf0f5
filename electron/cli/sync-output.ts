import type { ActionKind, SyncAction, SyncReport } from '#shared/contract/sync.ts';
import {
  awaitedEpisodes,
  countKind,
  isChange,
  summariseActions,
  summariseCuts,
} from '#shared/devices/sync-summary.ts';
import { plural } from '#shared/format.ts';
import { pick } from '../core/platform/pick.ts';
import type { Outcome } from './output.ts';

const SIGNS: Record<Exclude<ActionKind, 'keep'>, string> = {
  add: '+',
  update: '*',
  rename: '~',
  remove: '-',
  skip: '!',
  foreign: '?',
};

/** A plan or a report, as a diff. */
export function syncOutcome(
  result: Pick<SyncReport, 'actions' | 'warnings'> & Partial<SyncReport>,
  more: object = {},
): Outcome {
  const { actions, warnings, betterNames, cuts } = result;
  const errors = [
    ...(result.errors ?? []),
    ...(result.cancelled ? [{ path: null, code: 'cancelled', message: 'Cancelled.' }] : []),
  ];
  const summary =
    result.cancelled === undefined ? summarisePlan(actions) : summariseActions(actions, 'done');
  return {
    json: {
      actions: actions.map((action) =>
        pick(action, ['kind', 'path', 'from', 'episodeId', 'reason']),
      ),
      warnings,
      errors,
      ...(betterNames && { betterNames }),
      ...(cuts && { cuts }),
      ...more,
    },
    lines: [
      ...actions.flatMap(diffLine),
      `${summary}; ${countKind(actions, 'keep')} unchanged.`,
      ...summariseCuts(cuts, result.cancelled === undefined ? 'plan' : 'done'),
      ...(betterNames ? [namesOffer(betterNames)] : []),
    ],
    warnings,
    errors: errors.map(({ path, message }) => (path ? `${path}: ${message}` : message)),
  };
}

/** A plan skips what is not downloaded yet, but `sync` downloads it first. */
function summarisePlan(actions: readonly SyncAction[]): string {
  const summary = summariseActions(actions, 'plan');
  const { size } = new Set(awaitedEpisodes(actions.filter(({ kind }) => kind === 'skip')));
  if (size === 0) return summary;
  return `${size} to download and add${actions.some(isChange) ? `, ${summary}` : ''}`;
}

function namesOffer(count: number): string {
  return `Some names sort in the wrong order. --accept-names renames ${plural(count, 'file')}, but the player loses its bookmarks in renamed files.`;
}

function diffLine({ kind, path, from, reason }: SyncAction): string[] {
  if (kind === 'keep') return [];
  return [`${SIGNS[kind]} ${from === null ? '' : `${from} -> `}${path}  (${reason})`];
}
