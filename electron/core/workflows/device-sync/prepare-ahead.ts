import PQueue from 'p-queue';
import { stagesNeeded } from '#shared/devices/processing-options.ts';
import type { Profiles } from '../../features/devices/profiles.ts';
import type { AfterDownloads } from '../../features/downloads/follow-up.ts';
import type { Processing, Rendition } from '../../features/processing/model.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceRows } from '../../store/devices/devices.ts';
import { EditsByShow } from '../../store/listening/show-edits.ts';
import { copiesOf } from './episode-copies.ts';
import { forecast } from './to-download.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers' | 'log'>;

const MEASURED_AT_ONCE = 2;
/** Changes come in bursts. */
const SETTLE_MS = 3000;
const OCCASIONS = new Set(['library.changed', 'devices.changed', 'settings.changed']);

/** What known devices are about to get, by its source and recipe. */
async function comingWork(
  services: Needs,
  profiles: Profiles,
  processing: Processing,
  only?: { episodeIds: ReadonlySet<string>; signal: AbortSignal },
): Promise<Map<string, Rendition>> {
  const { db } = services;
  const work = new Map<string, Rendition>();
  const shows = new EditsByShow(db);
  for (const device of deviceRows(db)) {
    const profile = profiles.usableFor(device);
    // Tags alone are quick to write during the sync.
    const isSlow =
      profile !== null &&
      (profile.announce || [...stagesNeeded(profile)].some((stage) => stage !== 'tags'));
    if (!isSlow && shows.isEmpty) continue;
    const coming = forecast(services, device.id).expected.filter(
      ({ present, row }) =>
        !present &&
        row.path !== null &&
        (isSlow || shows.has(row.show_id)) &&
        (only?.episodeIds.has(row.id) ?? true),
    );
    const context = {
      services,
      processing,
      profile,
      entries: new Map(),
      timed: false,
      signal: only?.signal,
    };
    for (const { original, rendition } of await copiesOf(coming, context)) {
      const key = JSON.stringify([original?.hash, rendition?.processing().recipe]);
      if (rendition) work.set(key, rendition);
    }
  }
  return work;
}

/** For a command, which ends too soon to process ahead: measures its downloads for the next sync. */
export function measureDownloads(
  services: Needs,
  profiles: Profiles,
  processing: Processing,
): AfterDownloads {
  return async (episodeIds, signal) => {
    try {
      const work = await comingWork(services, profiles, processing, { episodeIds, signal });
      // The sync reports a file that cannot be measured.
      const measure = (rendition: Rendition) => () =>
        rendition.measure(signal).catch(() => undefined);
      await new PQueue({ concurrency: MEASURED_AT_ONCE }).addAll([...work.values()].map(measure));
    } catch (error) {
      if (!signal.aborted) services.log('Measuring downloads for devices failed', error);
    }
  };
}

/** Processes what known devices are about to get, so that plugging one in only copies. Returns the way to stop. */
export function prepareAhead(
  services: Needs,
  profiles: Profiles,
  processing: Processing,
): () => Promise<void> {
  const { events, jobs, log } = services;
  /** Each is tried once, so that a small cache or a bad file does not keep the processor busy. */
  const tried = new Set<string>();
  let running = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  async function prepare(): Promise<void> {
    const pending = [...(await comingWork(services, profiles, processing))].filter(
      ([key]) => !tried.has(key),
    );
    for (const [key] of pending) tried.add(key);
    // More than the cache holds would push out what was prepared first. The rest is only measured.
    let room = services.config.values.processing_cache_mb * 1e6;
    const work = pending.map(([, { estimatedBytes, warm, measure }]) =>
      (room -= estimatedBytes) >= 0 ? warm : measure,
    );
    if (work.length === 0) return;
    await jobs.run(
      { kind: 'process', title: 'Preparing episodes for devices' },
      async ({ signal, progress }) => {
        for (const [at, step] of work.entries()) {
          progress(at / work.length, `${at} of ${work.length}`);
          // The sync reports a file that cannot be processed.
          await step(signal).catch(() => signal.throwIfAborted());
        }
      },
    );
  }

  function soon(): void {
    timer ??= setTimeout(() => {
      timer = undefined;
      running = running.then(prepare).catch((error: unknown) => {
        if (toFailure(error).code !== 'cancelled') log('Preparing episodes failed', error);
      });
    }, SETTLE_MS);
  }

  const stopListening = events.subscribe(({ name }) => {
    if (OCCASIONS.has(name)) soon();
  });
  soon();
  return () => {
    stopListening();
    clearTimeout(timer);
    return running;
  };
}
