import { useEffect, useRef, useState } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import type { InputOf } from '#shared/contract/index.ts';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { useQuery, type Query } from '../../api/use-query.ts';
import { confirm } from '../../components/overlays/prompts.tsx';
import { useJob } from '../../state/progress.ts';
import { awaitsDownload, removesForeign, staysWithin } from './plan-rows.ts';
import { downloadMissing } from './send.tsx';
import { applySync, useSyncRun, type SyncRun } from './sync-store.ts';

interface Choices {
  unticked: string[];
  removeForeign: boolean;
  adopt: boolean;
  acceptNames?: boolean;
  lost?: 'played' | 'restore';
}

const NO_CHOICES: Choices = { unticked: [], removeForeign: false, adopt: false };

export interface Planning {
  query: Query<SyncPlan, InputOf<'sync.plan'>>;
  choices: Choices;
  choose: (change: Partial<Choices>) => void;
  run: SyncRun;
  isSyncing: boolean;
  canSync: boolean;
  /** Sync has to wait for the plan, or for its downloads. */
  isPending: boolean;
  /** The downloads changed the plan, so it needs approving again. */
  needsApproval: boolean;
  /** Runs the plan that is on screen, with the episodes that it is waiting for. */
  sync: () => Promise<void>;
}

export function usePlan({ id, connected }: Device): Planning {
  const [choices, setChoices] = useState(NO_CHOICES);
  const [stage, setStage] = useState<'idle' | 'downloading' | 'needs-approval'>('idle');
  const tried = useRef(new Set<string>());
  const run = useSyncRun(id);
  const isSyncing = useJob('sync', id) !== undefined || run.isRequested;
  // While it runs, the approved plan stays on screen to show the progress.
  const query = useQuery(
    'sync.plan',
    connected && !isSyncing ? { device: { id }, ...choices } : null,
  );
  // A slow player takes seconds to plan again, and Sync is the next click after "Heard up to here".
  const [outdated, setOutdated] = useState<SyncPlan>();
  useEffect(
    () =>
      core.on('devices.heard', () => {
        setOutdated(query.data);
        query.reload();
      }),
    [query],
  );

  /** Downloads a plan's missing episodes and plans again. Null if that was cancelled, or the plan now does more than was approved. */
  async function downloadAwaited(approved: SyncPlan): Promise<SyncPlan | null> {
    // One try for each, so that a cancelled or failing download never stands in the way of a sync.
    const untried = approved.actions.filter(
      (row) =>
        awaitsDownload(row) && !choices.unticked.includes(row.key) && !tried.current.has(row.key),
    );
    if (untried.length === 0) return approved;
    for (const { key } of untried) tried.current.add(key);
    setStage('downloading');
    const later =
      (await downloadMissing(id, untried)) &&
      (await act('sync.plan', { device: { id }, ...choices }));
    const isWithin = later && staysWithin(approved.actions, later.actions);
    setStage(isWithin === false && later ? 'needs-approval' : 'idle');
    return isWithin ? later : null;
  }

  async function sync(): Promise<void> {
    if (!query.data) return;
    const foreign = query.data.actions.filter(removesForeign);
    const question = {
      title: `Remove ${plural(foreign.length, 'file')} that Podferry did not put there?`,
      body: 'There may be no other copy, and this cannot be undone.',
      action: 'Remove and sync',
    };
    if (foreign.length > 0 && !(await confirm(question))) return;
    setStage('idle');
    const plan = await downloadAwaited(query.data);
    if (!plan) return;
    await applySync(id, { ...choices, digest: plan.digest });
    // Permission to remove or adopt foreign files lasts for one sync. Unticked rows stay unticked.
    setChoices(({ unticked }) => ({ ...NO_CHOICES, unticked }));
  }

  return {
    query,
    choices,
    choose: (change) => setChoices((now) => ({ ...now, ...change })),
    run,
    isSyncing,
    canSync: connected && query.error === null && !query.data?.lostEpisodes,
    isPending:
      connected && (!query.isCurrent || stage === 'downloading' || query.data === outdated),
    needsApproval: stage === 'needs-approval',
    sync,
  };
}
