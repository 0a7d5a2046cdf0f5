import { readFile, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { measureFile } from '../library/files.ts';
import { input, output, type Ffmpeg } from '../media/ffmpeg.ts';
import { levellingFilters, measure, type Measurement } from '../media/measure.ts';
import type { Services } from '../services.ts';
import type { Entry, ProcessingCache } from './cache.ts';
import { Cuts } from './cuts.ts';
import type { EpisodeFile } from './model.ts';
import { formatOf, type Recipe } from './recipe.ts';
import type { Span } from './spans.ts';

/** Raise it when the same recipe comes to give other audio. */
const REVISION = 1;
const AUDIO_ONLY = ['-map', '0:a:0', '-map_metadata', '-1', '-map_chapters', '-1'];
const MOST_TEMPO_STEP = 2;

export interface Tools {
  services: Services;
  ffmpeg: Ffmpeg;
  cache: ProcessingCache;
}

/** The slow work for one file. */
export interface AudioJob {
  source: EpisodeFile['source'];
  span: Span;
  extension: string;
  /** Null to cut the span out as it is. */
  recipe: Recipe | null;
}

/** Audio without tags, so that a new title or track number finds it in the cache. */
export function audioEntry(tools: Tools, job: AudioJob): Entry {
  const { source, span, extension, recipe } = job;
  const subject = path.basename(source.file);
  return {
    key: [REVISION, source.hash, span.start, span.end, recipe],
    extension,
    async make(target, signal) {
      const { muxer, encoder } = formatOf(extension);
      const seek = span.start > 0 ? ['-ss', span.start.toFixed(3)] : [];
      const length = span.end === null ? [] : ['-t', (span.end - span.start).toFixed(3)];
      const args = recipe
        ? [
            ...[...seek, ...length, ...input(source.file)],
            ...['-af', filtersOf(recipe, span, await analyse(tools, job, signal)).join(',')],
            ...['-c:a', ...encoder, ...(recipe.kbps === null ? [] : ['-b:a', `${recipe.kbps}k`])],
          ]
        : // Seeking in the output drops packets by their time, so parts neither overlap nor gape.
          [...input(source.file), ...seek, ...length, '-c:a', 'copy'];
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

/** Where a moment of the source lies in the result. */
export async function timeMap(
  tools: Tools,
  job: AudioJob,
  signal: AbortSignal,
): Promise<(seconds: number) => number> {
  const { recipe, span } = job;
  const silences = recipe?.trimSilence ? (await analyse(tools, job, signal))?.silences : [];
  const cuts = recipe && new Cuts(silences ?? [], span, recipe.sampleRate);
  return (seconds) =>
    (cuts?.shift(seconds - span.start) ?? seconds - span.start) / (recipe?.speed ?? 1);
}

/** In floating point from the start, so that neither a downmix nor a gain clips on the way. */
function shaping({ channels, sampleRate }: Recipe): string[] {
  const layout = channels === 1 ? 'mono' : 'stereo';
  return [
    `aresample=${sampleRate}:rematrix_maxval=1`,
    `aformat=sample_fmts=fltp:channel_layouts=${layout}`,
  ];
}

function filtersOf(recipe: Recipe, span: Span, found: Measurement | null): string[] {
  const { speed, lufs, sampleRate } = recipe;
  // Beyond a factor of two, one atempo skips samples.
  const tempos = speed > MOST_TEMPO_STEP ? [Math.sqrt(speed), Math.sqrt(speed)] : [speed];
  return [
    ...shaping(recipe),
    ...new Cuts(found?.silences ?? [], span, sampleRate).filters,
    ...(speed === 1 ? [] : tempos.map((tempo) => `atempo=${tempo}`)),
    ...(found && lufs !== null ? levellingFilters(found, lufs) : []),
  ];
}

/** Of the whole episode, so that all its parts get the same gain. */
async function analyse(
  { services, ffmpeg, cache }: Tools,
  { source, recipe }: AudioJob,
  signal: AbortSignal,
): Promise<Measurement | null> {
  if (!recipe || (recipe.lufs === null && !recipe.trimSilence)) return null;
  const asked = {
    loudness: recipe.lufs !== null,
    silences: recipe.trimSilence,
    before: shaping(recipe),
  };
  const entry: Entry = {
    key: [REVISION, source.hash, asked],
    extension: 'json',
    async make(target, shared) {
      const found = await measure(ffmpeg, source.file, { ...asked, signal: shared });
      await checkUnchanged(services, source, shared);
      await writeFile(target, JSON.stringify(found));
    },
  };
  return JSON.parse(
    await cache.use(entry, (file) => readFile(file, 'utf8'), signal),
  ) as Measurement;
}

/** The cache goes by the hash, so work on other content must not enter it. */
async function checkUnchanged(
  services: Services,
  { file, size, modifiedMs, hash }: AudioJob['source'],
  signal: AbortSignal,
): Promise<void> {
  const now = await stat(file);
  if (now.size === size && now.mtimeMs === modifiedMs) return;
  if ((await measureFile(services, file, signal)).hash === hash) return;
  throw new AppError('plan-changed', `${path.basename(file)} changed while it was processed.`);
}
