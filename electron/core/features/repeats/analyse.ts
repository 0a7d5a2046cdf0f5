import PQueue from 'p-queue';
import type { Database } from '../../platform/db/database.ts';
import { toFailure } from '../../platform/failure.ts';
import { acquireSlot } from '../../platform/jobs/acquire-slot.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { absolutePath, type FileRow } from '../../store/files.ts';
import { knownLength } from '../../store/lengths.ts';
import { unanalysedFiles } from '../../store/repeat-analysis.ts';
import { repeatMode } from '../../store/repeats.ts';
import { showRow } from '../../store/shows.ts';
import { sizeOnDisk } from '../local-files/files.ts';

export type RepeatNeeds = Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers'>;
type Download = FileRow & { title: string };

interface ShowState {
  /** Each episode builds on the one before. */
  turns: PQueue;
  /** The files whose analysis failed or was stopped. Only the user starts those again. */
  putOff: Set<string>;
}

const states = new WeakMap<Database, Map<string, ShowState>>();

function stateOf(db: Database, showId: string): ShowState {
  const shows = states.get(db) ?? new Map<string, ShowState>();
  const state = shows.get(showId) ?? { turns: new PQueue({ concurrency: 1 }), putOff: new Set() };
  states.set(db, shows.set(showId, state));
  return state;
}

/** Lets the analysis take up what it had put off. */
export function allowRetry(db: Database, showId: string): void {
  stateOf(db, showId).putOff.clear();
}

/** Brings the analysis of those shows, where it is on, up to date. Returns warnings. */
export async function analyseRepeats(
  services: RepeatNeeds,
  showIds: Iterable<string>,
  { signal }: Partial<JobContext> = {},
): Promise<string[]> {
  const warnings: string[] = [];
  for (const showId of showIds) {
    const isWanted = (): boolean => repeatMode(services.db, showId) !== 'off';
    if (!isWanted()) continue;
    try {
      warnings.push(...(await analyseShow(services, showId, { signal, isWanted })));
    } catch (error) {
      signal?.throwIfAborted();
      // What waited for a stopped analysis goes on without it.
      if (toFailure(error).code !== 'cancelled') throw error;
    }
  }
  return warnings;
}

/** Analyses the downloads that are new or were replaced, in a job. Returns warnings. */
export async function analyseShow(
  services: RepeatNeeds,
  showId: string,
  { signal, isWanted = () => true }: { signal?: AbortSignal; isWanted?: () => boolean } = {},
): Promise<string[]> {
  const { db, config, jobs } = services;
  const { turns, putOff } = stateOf(db, showId);
  const releaseTurn = await acquireSlot(turns, signal);
  try {
    const waiting: Download[] = [];
    for (const row of unanalysedFiles(db, showId).filter(({ hash }) => !putOff.has(hash)))
      if (await sizeOnDisk(absolutePath(config.downloadFolder, row.path))) waiting.push(row);
    if (waiting.length === 0) return [];
    const title = `Finding repeats in ${showRow(db, showId).title}`;
    return await jobs.run({ kind: 'repeats', title, subject: showId }, async (job) => {
      const { analyseEpisode } = await import('./analyse-episode.ts');
      const either = AbortSignal.any([job.signal, signal ?? job.signal]);
      const warnings: string[] = [];
      for (const [at, row] of waiting.entries()) {
        if (!isWanted()) break;
        const length = knownLength(db, row.hash) ?? Infinity;
        const onProgress = (seconds: number): void =>
          job.progress(
            (at + Math.min(1, seconds / length)) / waiting.length,
            `${at + 1} of ${waiting.length}`,
          );
        onProgress(0);
        try {
          const problem = await analyseEpisode(services, showId, row, {
            signal: either,
            onProgress,
          });
          if (problem !== null) warnings.push(problem);
        } catch (error) {
          if (job.signal.aborted) for (const { hash } of waiting.slice(at)) putOff.add(hash);
          either.throwIfAborted();
          putOff.add(row.hash);
          warnings.push(`"${row.title}" was not searched for repeats. ${toFailure(error).message}`);
        }
      }
      return warnings;
    });
  } finally {
    releaseTurn();
  }
}
