import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { AppError } from '#shared/errors.ts';
import { subtractStretches, type Stretch, type TimeMap } from '#shared/time-map.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import { input, output, tempoFilters, type Ffmpeg } from '../../platform/media/ffmpeg.ts';
import {
  levellingFilters,
  measure,
  planLevelling,
  type Levelling,
  type Silence,
} from '../../platform/media/measure.ts';
import type { Uses } from '../../platform/services.ts';
import { measureFile } from '../local-files/files.ts';
import type { Announcement } from '../speech/announcement.ts';
import type { Entry, ProcessingCache } from './cache.ts';
import { Cuts } from './cuts.ts';
import type { EpisodeFile } from './model.ts';
import { formatOf } from './recipe.ts';
import type { Span } from './spans.ts';

/** Increase this when the same recipe starts to produce different audio. */
const REVISION = 2;
const AUDIO_ONLY = ['-map', '0:a:0', '-map_metadata', '-1', '-map_chapters', '-1'];
/** A decoder gives silence or noise for its first frames after a seek. */
const RUN_UP_SECONDS = 1;
/** An MP3 frame draws on those before it, and ffmpeg tells players to skip so much of a cut. */
const MP3_RUN_UP_SAMPLES = 4096;
/** LAME scales its input at the usual bitrates, which would cost half a unit of loudness. */
const LAME = { turnsDownUpToKbps: 160, factor: 0.95 };

interface Analysis {
  silences: Silence[];
  levelling: Levelling | null;
}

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
  const { source, span, extension, recipe } = job;
  const subject = path.basename(source.file);
  return {
    key: [REVISION, source.hash, span.start, span.end, recipe],
    extension,
    async make(target, signal) {
      const { muxer } = formatOf(extension);
      const args = recipe ? encoding(job, recipe, await analyse(tools, job, signal)) : cutting(job);
      const bare = ['-fflags', '+bitexact', ...(muxer === 'mp3' ? ['-id3v2_version', '0'] : [])];
      let reached = 0;
      await tools.ffmpeg.run([...args, ...AUDIO_ONLY, ...bare, ...output(target, muxer)], {
        signal,
        subject,
        onProgress: (seconds) => (reached = Math.max(reached, seconds)),
      });
      if (reached === 0) {
        throw new AppError('not-audio', `${subject} is damaged or cut short: audio is missing.`);
      }
      await checkUnchanged(tools.services, source, signal);
    },
  };
}

/** How the result's time relates to the source's. */
export async function timeMap(tools: Tools, job: AudioJob, signal: AbortSignal): Promise<TimeMap> {
  const { recipe, span } = job;
  const silences = recipe?.trimSilence ? (await analyse(tools, job, signal))?.silences : [];
  const cuts = recipe && new Cuts(silences ?? [], span, recipe.sampleRate);
  const whole = { startSeconds: span.start, endSeconds: span.end ?? job.sourceSeconds ?? 1e7 };
  const kept = subtractStretches([whole], cuts?.removed(span) ?? []);
  return { leadSeconds: 0, kept, speed: recipe?.speed ?? 1 };
}

/** In floating point from the start, so that neither a downmix nor a gain clips on the way. */
function shaping({ channels, sampleRate }: AudioRecipe): string[] {
  const layout = channels === 1 ? 'mono' : 'stereo';
  return [
    `aresample=${sampleRate}:rematrix_maxval=1`,
    `aformat=sample_fmts=fltp:channel_layouts=${layout}`,
  ];
}

/** Seeking in the output drops whole packets by their time, so none is lost between parts. */
function cutting({ source, span: { start, end }, extension, sourceRate }: AudioJob): string[] {
  const early = start - (extension === 'mp3' ? MP3_RUN_UP_SAMPLES / sourceRate : 0);
  const from = early > 0 ? ['-ss', early.toFixed(3)] : [];
  const to = end === null ? [] : ['-to', end.toFixed(3)];
  return [...input(source.file), ...from, ...to, '-c:a', 'copy'];
}

function encoding(
  { source, span }: AudioJob,
  recipe: AudioRecipe,
  found: Analysis | null,
): string[] {
  const { speed, kbps, extension, sampleRate } = recipe;
  const runUp = Math.min(span.start, RUN_UP_SECONDS);
  const from = span.start - runUp;
  const isTurnedDown = extension === 'mp3' && kbps !== null && kbps <= LAME.turnsDownUpToKbps;
  const filters = [
    ...(runUp > 0 ? [`atrim=start=${runUp.toFixed(3)}`, 'asetpts=PTS-STARTPTS'] : []),
    ...shaping(recipe),
    ...new Cuts(found?.silences ?? [], span, sampleRate).filters,
    ...tempoFilters(speed),
    ...(found?.levelling ? levellingFilters(found.levelling) : []),
    ...(found?.levelling && isTurnedDown ? [`volume=1/${LAME.factor}`] : []),
  ];
  return [
    ...(from > 0 ? ['-ss', from.toFixed(3)] : []),
    ...(span.end === null ? [] : ['-t', (span.end - from).toFixed(3)]),
    ...input(source.file),
    ...['-af', filters.join(','), '-c:a', ...formatOf(extension).encoder],
    ...(kbps === null ? [] : ['-b:a', `${kbps}k`]),
  ];
}

/** Measures the whole episode, so that all its parts get the same gain. */
async function analyse(
  { services, ffmpeg, cache }: Tools,
  { source, recipe }: AudioJob,
  signal: AbortSignal,
): Promise<Analysis | null> {
  if (!recipe || (recipe.lufs === null && !recipe.trimSilence)) return null;
  const asked = {
    loudness: recipe.lufs !== null,
    silences: recipe.trimSilence,
    before: shaping(recipe),
  };
  const entry: Entry = {
    key: [REVISION, source.hash, asked, recipe.lufs],
    extension: 'json',
    async make(target, shared) {
      const found = await measure(ffmpeg, source.file, { ...asked, signal: shared });
      const { lufs: targetLufs } = recipe;
      const goal =
        targetLufs === null ? null : { targetLufs, before: asked.before, signal: shared };
      const levelling = goal && (await planLevelling(ffmpeg, source.file, found, goal));
      await checkUnchanged(services, source, shared);
      const analysis: Analysis = { silences: found.silences, levelling };
      await writeFile(target, JSON.stringify(analysis));
    },
  };
  return JSON.parse(await cache.use(entry, (file) => readFile(file, 'utf8'), signal)) as Analysis;
}

/** The cache is keyed by the source's hash, so work on a file that changed must not be stored. */
async function checkUnchanged(
  services: Uses<'workers'>,
  { file, size, modifiedMs, hash }: AudioJob['source'],
  signal: AbortSignal,
): Promise<void> {
  const now = await userDisk.stat(file);
  if (now.size === size && now.mtimeMs === modifiedMs) return;
  if ((await measureFile(services, file, signal)).hash === hash) return;
  throw new AppError('plan-changed', `${path.basename(file)} changed while it was processed.`);
}
