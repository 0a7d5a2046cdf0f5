import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { EpisodeQuery } from '#shared/contract/library.ts';
import { countKind } from '#shared/devices/sync-summary.ts';
import { wordOfRank } from './feed-text.ts';
import { medians, secondsOf, type Figure, type Suite } from './figure.ts';
import { withHosts } from './hosts.ts';
import { launchSeconds } from './launch.ts';
import { check, podferry, withServer, type Served } from './programs.ts';

const [SHOWS, EPISODES, FILES_A_SHOW] = [1000, 300, 5];
const [SETTLE_MS, IDLE_MS] = [30_000, 30_000];
const PAGE = 100;
/** As the window asks. */
const MAX_FOUND = 1000;

/** Each query's median; the slowest of them is reported. */
async function slowestMs(
  { call }: Served,
  queries: (EpisodeQuery & { offset?: number })[],
): Promise<number> {
  let slowest = 0;
  for (const query of queries) {
    const { seconds } = await medians(5, async () => ({
      seconds: await secondsOf(() => call('episodes.list', { ...query, limit: PAGE })),
    }));
    slowest = Math.max(slowest, seconds * 1000);
  }
  return slowest;
}

async function lists(
  served: Served,
  shows: number,
): Promise<{ page: number; search: number; grid: number }> {
  const all = await served.call('shows.list', {});
  check(
    'Episodes',
    all.reduce((sum, show) => sum + show.episodeCount, 0),
    shows * EPISODES,
  );
  const filters = (['unplayed', 'played', 'downloaded', 'favourite'] as const).map((filter) => ({
    filter,
  }));
  const pages = [
    {},
    { offset: (shows * EPISODES) / 2 },
    { sort: 'longest' },
    { view: 'inbox' },
    { showId: all[0]?.id },
    ...filters,
  ] as const;
  const typed = [
    'th',
    'the and',
    'with this',
    wordOfRank(100),
    wordOfRank(5000),
    `${wordOfRank(30)} ${wordOfRank(900).slice(0, 3)}`,
  ];
  return {
    page: await slowestMs(served, [...pages]),
    search: await slowestMs(
      served,
      typed.map((search) => ({ search, most: MAX_FOUND })),
    ),
    grid:
      1000 *
      (
        await medians(5, async () => ({
          seconds: await secondsOf(() => served.call('shows.list', {})),
        }))
      ).seconds,
  };
}

type Measures = Record<
  | 'import'
  | 'page'
  | 'search'
  | 'grid'
  | 'plan'
  | 'replan'
  | 'sync'
  | 'syncStall'
  | 'refresh'
  | 'refreshStall',
  number
>;

/** Fills a library through the real code, and works with it. */
function measure(home: string, shows: number, runs: number): Promise<Measures> {
  const offer = { episodes: EPISODES };
  const [opml, player] = [`${home}.opml`, `${home}-player`];
  mkdirSync(player);
  return withHosts(offer, async ({ writeOpml }) => {
    writeOpml(opml, shows);
    const imported = await secondsOf(() => podferry(home, 'import', opml));
    await podferry(home, 'download', '--latest', String(FILES_A_SHOW));
    const work = async (served: Served): Promise<Measures> => {
      const { call, stallMs } = served;
      const request = { device: { path: player }, profile: 'Innioasis Y1' };
      const timePlan = async (kind: 'add' | 'keep'): Promise<number> => {
        const plan = async (): Promise<void> =>
          check(
            'Planned files',
            countKind((await call('sync.plan', request)).actions, kind),
            shows * FILES_A_SHOW,
          );
        return (await medians(runs, async () => ({ seconds: await secondsOf(plan) }))).seconds;
      };
      const measures = {
        ...(await lists(served, shows)),
        import: imported,
        plan: await timePlan('add'),
        syncStall: 0,
        refreshStall: 0,
      };
      const sync = await secondsOf(
        async () => (measures.syncStall = await stallMs(() => call('sync.apply', request))),
      );
      const replan = await timePlan('keep');
      offer.episodes += 1;
      writeOpml(opml, shows);
      // That took so long that idle connections were closed, which this thread has yet to notice.
      await setTimeout(100);
      const refreshAll = async (): Promise<void> =>
        check('New episodes', (await call('shows.refresh', {})).newEpisodes, shows);
      const refresh = await secondsOf(
        async () => (measures.refreshStall = await stallMs(refreshAll)),
      );
      return { ...measures, sync, replan, refresh };
    };
    return withServer(home, work, { probe: true });
  });
}

async function idle({ call, usage }: Served): Promise<Figure[]> {
  await Promise.all([
    call('shows.list', {}),
    call('episodes.list', { limit: PAGE }),
    call('devices.list', {}),
  ]);
  await setTimeout(SETTLE_MS);
  const before = usage();
  await setTimeout(IDLE_MS);
  const { megabytes, cpuSeconds } = usage();
  return [
    { name: 'Idle core, memory', value: megabytes, unit: 'MB', target: { atMost: 150 } },
    {
      name: 'Idle core, share of one core',
      value: ((cpuSeconds - before.cpuSeconds) * 100_000) / IDLE_MS,
      unit: '%',
      target: { atMost: 1 },
    },
  ];
}

export const largeLibrary: Suite = async ({ folder, runs }) => {
  const home = path.join(folder, 'whole');
  const tenth = await measure(path.join(folder, 'tenth'), SHOWS / 10, runs);
  const whole = await measure(home, SHOWS, runs);
  const { launch } = await medians(runs, async () => ({ launch: await launchSeconds(home) }));
  const growth = (name: string, key: keyof Measures): Figure => ({
    name,
    value: whole[key],
    unit: 's',
    beside: { name: 'a tenth', value: tenth[key] },
    target: { atMost: 15 },
  });
  return [
    { name: 'Window usable, with 1,000 shows', value: launch, unit: 's', target: { atMost: 2 } },
    { name: 'The list of shows', value: whole.grid, unit: 'ms', target: { atMost: 50 } },
    {
      name: 'Slowest page of 300,000 episodes',
      value: whole.page,
      unit: 'ms',
      target: { atMost: 50 },
    },
    { name: 'Slowest search', value: whole.search, unit: 'ms', target: { atMost: 50 } },
    { name: 'Plan for 5,000 new files', value: whole.plan, unit: 's', target: { atMost: 0.5 } },
    {
      name: 'Plan for 5,000 synced files',
      value: whole.replan,
      unit: 's',
      target: { atMost: 0.5 },
    },
    {
      name: 'Longest stall in that sync',
      value: whole.syncStall,
      unit: 'ms',
      target: { atMost: 100 },
    },
    {
      name: 'Longest stall in a refresh',
      value: whole.refreshStall,
      unit: 'ms',
      target: { atMost: 100 },
    },
    ...(await withServer(home, idle)),
    growth('Import 1,000 feeds', 'import'),
    growth('Refresh them, all changed', 'refresh'),
    growth('Sync 5,000 small files', 'sync'),
  ];
};
