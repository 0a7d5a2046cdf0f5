import path from 'node:path';
import PQueue from 'p-queue';
import { AppError } from '#shared/errors.ts';
import { toFailure } from '../../../platform/failure.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import { fetched } from './archives.ts';
import { entryOf } from './catalogue.ts';
import { creditedSounds, type CreditedFile } from './credits.ts';
import { fetchPreview, offeredSound } from './previews.ts';

const PREVIEWS_AT_ONCE = 4;

export interface Chosen {
  files: CreditedFile[];
  problems: string[];
}

/** In the archive's order. Only a path that the archive listed leads to a file. */
export async function chooseFromArchive(
  services: Uses<'home'>,
  key: string,
  paths: string[],
): Promise<Chosen> {
  const { name, url, source } = await entryOf(services, key);
  const archive = await fetched(services, url);
  if (!archive) throw new AppError('not-found', `${name} has to be downloaded first.`);
  const wanted = new Set(paths);
  const sounds = archive.contents.sounds.filter((sound) => wanted.delete(sound.path));
  const contents = { ...archive.contents, sounds };
  return {
    files: creditedSounds({ ...archive, contents }, name, source ?? url),
    problems: Array.from(wanted, (missing) => `${missing}: It is not in ${name}.`),
  };
}

/** In the order given. A sound that cannot be fetched does not stop the others. */
export async function chooseFromFreesound(
  services: Uses<'home' | 'config' | 'http'>,
  ids: string[],
  { signal, progress }: JobContext,
): Promise<Chosen> {
  const sounds = Array.from(new Set(ids), (id) => ({ id, ...offeredSound(services, id) }));
  const queue = new PQueue({ concurrency: PREVIEWS_AT_ONCE });
  let done = 0;
  const outcomes = await queue.addAll(
    sounds.map(({ id, credit }) => async (): Promise<CreditedFile | string> => {
      try {
        signal.throwIfAborted();
        const file = await fetchPreview(services, id, { signal, progress: () => undefined });
        return { path: file, name: path.parse(file).name, credit };
      } catch (error) {
        return `${credit.title}: ${toFailure(error).message}`;
      } finally {
        progress(++done / sounds.length, `${done} of ${sounds.length}`);
      }
    }),
  );
  signal.throwIfAborted();
  return {
    files: outcomes.filter((outcome) => typeof outcome !== 'string'),
    problems: outcomes.filter((outcome) => typeof outcome === 'string'),
  };
}
