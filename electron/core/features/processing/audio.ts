import path from 'node:path';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { AppError } from '#shared/errors.ts';
import { subtractStretches, type Stretch, type TimeMap } from '#shared/time-map.ts';
import { input, type Ffmpeg } from '../../platform/media/ffmpeg.ts';
import { CannotJoin } from '../../platform/media/mpeg/layer3.ts';
import type { Uses } from '../../platform/services.ts';
import type { Announcement } from '../speech/announcement.ts';
import { analyse, checkUnchanged } from './audio/analysis.ts';
import { encode, writeDirectly } from './audio/encode.ts';
import { bareOutput, type Work } from './audio/encoder.ts';
import { secondsOf } from './audio/pcm.ts';
import { keepsFrames, planAudio, recipeOf, spanOf } from './audio/plan.ts';
import { splice } from './audio/splice.ts';
import type { Entry, ProcessingCache } from './cache.ts';
import type { EpisodeFile } from './model.ts';
import type { Span } from './spans.ts';

/** Increase this when the same recipe starts to produce different audio. */
const REVISION = 4;
/** An MP3 frame draws on those before it, and ffmpeg tells players to skip so much of a cut. */
const MP3_RUN_UP_SAMPLES = 4096;

export interface Tools {
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>;
  ffmpeg: Ffmpeg;
  cache: ProcessingCache;
}

/** The encoding or cutting for one rendition. */
export interface AudioJob {
  source: EpisodeFile['source'];
  sourceRate: number;
  /** Null if the source's length could not be read. */
  sourceSeconds: number | null;
  span: Span;
  /** Left out of the span. They may overlap, and reach outside it. */
  skips: Stretch[];
  announcement: Announcement | null;
  extension: string;
  /** Null to keep the source's format, rate, channels, speed and level. */
  recipe: AudioRecipe | null;
}

/** Audio without tags, so that a new title or track number finds it in the cache. */
export function audioEntry(tools: Tools, job: AudioJob): Entry {
  const { source, span, extension, recipe, announcement } = job;
  const subject = path.basename(source.file);
  const kept = subtractStretches([spanOf(job)], job.skips);
  return {
    key: [REVISION, source.hash, span.start, span.end, recipe, kept, announcement],
    // Another voice takes another time to say it, and the time map must fit the file.
    ...(announcement && {
      lateKey: async (signal: AbortSignal) => (await planAudio(tools, job, signal)).lead.length,
    }),
    extension,
    async make(target, signal) {
      await makeAudio(tools, job, { ffmpeg: tools.ffmpeg, target, signal, subject });
      await checkUnchanged(tools.services, source, signal);
    },
  };
}

/** How the result's time relates to the source's. */
export async function timeMap(tools: Tools, job: AudioJob, signal: AbortSignal): Promise<TimeMap> {
  if (isPlainCut(job)) return { leadSeconds: 0, kept: [spanOf(job)], speed: 1 };
  const { recipe, lead, kept } = await planAudio(tools, job, signal);
  return {
    leadSeconds: secondsOf(lead, recipe),
    kept: kept.map(({ startSeconds, endSeconds }) => ({ startSeconds, endSeconds })),
    speed: recipe.speed,
  };
}

/** Does the measuring that the job needs into the cache, and nothing else. */
export async function measureAhead(
  tools: Tools,
  job: AudioJob,
  signal: AbortSignal,
): Promise<void> {
  if (!isPlainCut(job)) await analyse(tools, job, await recipeOf(tools, job, signal), signal);
}

async function makeAudio(tools: Tools, job: AudioJob, work: Work): Promise<void> {
  if (isPlainCut(job))
    return writeDirectly(work, [...cutting(job), ...bareOutput(work.target, job.extension)]);
  const plan = await planAudio(tools, job, work.signal);
  if (plan.kept.length === 0)
    throw new AppError('not-audio', `Nothing is left of ${work.subject} after what is skipped.`);
  try {
    if (keepsFrames(job)) {
      await splice(work, job.source.file, plan);
      return;
    }
  } catch (error) {
    if (!(error instanceof CannotJoin)) throw error;
  }
  return encode(work, job.source.file, plan);
}

/** A part of a split file that has no other change, so that ffmpeg only copies its packets. */
function isPlainCut(job: AudioJob): boolean {
  const { startSeconds, endSeconds } = spanOf(job);
  const isSkipped = job.skips.some(
    (skip) => skip.endSeconds > startSeconds && skip.startSeconds < endSeconds,
  );
  return job.recipe === null && job.announcement === null && !isSkipped;
}

/** Seeking in the output drops whole packets by their time, so none is lost between parts. */
function cutting({ source, span: { start, end }, extension, sourceRate }: AudioJob): string[] {
  const early = start - (extension === 'mp3' ? MP3_RUN_UP_SAMPLES / sourceRate : 0);
  const from = early > 0 ? ['-ss', early.toFixed(3)] : [];
  const to = end === null ? [] : ['-to', end.toFixed(3)];
  return [...input(source.file), ...from, ...to, '-c:a', 'copy'];
}
