import { useState } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import type { InputOf } from '#shared/contract/index.ts';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { plural } from '#shared/format.ts';
import { useQuery, type Query } from '../../api/use-query.ts';
import { confirm } from '../../components/prompts.tsx';
import { useJob } from '../../state/progress.ts';
import { applySync, useSyncRun, type SyncRun } from './sync-store.ts';

interface Choices {
  unticked: string[];
  removeForeign: boolean;
  adopt: boolean;
}

const NO_CHOICES: Choices = { unticked: [], removeForeign: false, adopt: false };

export interface Planning {
  query: Query<SyncPlan, InputOf<'sync.plan'>>;
  choices: Choices;
  choose: (change: Partial<Choices>) => void;
  run: SyncRun;
  isSyncing: boolean;
  /** Runs the plan that is on screen, and no other. */
  sync: () => Promise<void>;
}

export function usePlan({ id, connected }: Device): Planning {
  const [choices, setChoices] = useState(NO_CHOICES);
  const run = useSyncRun(id);
  const isSyncing = useJob('sync', id) !== undefined || run.isAsked;
  // While it runs, the approved plan stays on screen to show the progress.
  const query = useQuery(
    'sync.plan',
    connected && !isSyncing ? { device: { id }, ...choices } : null,
    ['library.changed', 'devices.changed', 'settings.changed'],
  );

  async function sync(): Promise<void> {
    if (!query.data) return;
    const { digest, actions } = query.data;
    const foreign = actions.filter(
      ({ kind, episodeId }) => kind === 'remove' && episodeId === null,
    );
    const question = {
      title: `Remove ${plural(foreign.length, 'file')} that Podferry did not put there?`,
      body: 'There may be no other copy, and this cannot be undone.',
      action: 'Remove and sync',
    };
    if (foreign.length > 0 && !(await confirm(question))) return;
    await applySync(id, { ...choices, digest });
    // Leave to remove or adopt other people's files holds for one sync. What was unticked stays so.
    setChoices(({ unticked }) => ({ ...NO_CHOICES, unticked }));
  }

  return {
    query,
    choices,
    choose: (change) => setChoices((now) => ({ ...now, ...change })),
    run,
    isSyncing,
    sync,
  };
}
