import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { AppError } from '#shared/errors.ts';
import { userDisk } from '../../../platform/files/user-disk.ts';
import {
  measure,
  planLevelling,
  type Levelling,
  type Silence,
} from '../../../platform/media/measure.ts';
import type { Uses } from '../../../platform/services.ts';
import { measureFile } from '../../local-files/files.ts';
import type { AudioJob, Tools } from '../audio.ts';
import type { Entry } from '../cache.ts';
import { shaping } from './pcm.ts';

/** Increase this when the same file starts to measure differently. */
const REVISION = 4;

export interface Analysis {
  /** Before levelling. Null if it was not needed, or there is nothing to hear. */
  lufs: number | null;
  silences: Silence[];
  levelling: Levelling | null;
}

/** Measures the whole episode, so that all its parts get the same gain. */
export async function analyse(
  { services, ffmpeg, cache }: Tools,
  { source, announcement }: AudioJob,
  recipe: AudioRecipe,
  signal: AbortSignal,
): Promise<Analysis> {
  const asked = {
    loudness: recipe.lufs !== null || announcement !== null,
    silences: recipe.trimSilence,
    before: shaping(recipe),
  };
  if (!asked.loudness && !asked.silences) return { lufs: null, silences: [], levelling: null };
  const entry: Entry = {
    key: [REVISION, source.hash, asked, recipe.lufs],
    extension: 'json',
    async make(target, shared) {
      const options = { ...asked, format: recipe, signal: shared };
      const found = await measure({ ffmpeg, services }, source.file, options);
      const levelling = recipe.lufs === null ? null : planLevelling(found, recipe.lufs);
      await checkUnchanged(services, source, shared);
      const analysis: Analysis = { lufs: found.lufs, silences: found.silences, levelling };
      await writeFile(target, JSON.stringify(analysis));
    },
  };
  return JSON.parse(await cache.use(entry, (file) => readFile(file, 'utf8'), signal)) as Analysis;
}

/** The cache is keyed by the source's hash, so work on a file that changed must not be stored. */
export async function checkUnchanged(
  services: Uses<'workers'>,
  { file, size, modifiedMs, hash }: AudioJob['source'],
  signal: AbortSignal,
): Promise<void> {
  const now = await userDisk.stat(file);
  if (now.size === size && now.mtimeMs === modifiedMs) return;
  if ((await measureFile(services, file, signal)).hash === hash) return;
  throw new AppError('plan-changed', `${path.basename(file)} changed while it was processed.`);
}
