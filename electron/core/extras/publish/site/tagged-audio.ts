import { randomUUID } from 'node:crypto';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { withStaging } from '../../../features/local-files/place-file.ts';
import { digestOf } from '../../../features/processing/cache.ts';
import { ifPresent } from '../../../platform/failure.ts';
import { renameFile } from '../../../platform/files/rename.ts';
import type { Uses } from '../../../platform/services.ts';
import { htmlToText } from '../../../platform/text/html.ts';
import { showFolder, type StoredEpisode, type StoredShow } from '../store.ts';

const COMMENT_LENGTH = 1000;

const taggedFolder = (services: Uses<'home'>, show: StoredShow): string =>
  path.join(showFolder(services, show), 'tagged');

/** The audio as it is published: our copy, or a second one whose tags match the episode's details. */
export async function publishedAudio(
  services: Uses<'home' | 'workers'>,
  show: StoredShow,
  { details, art: own }: StoredEpisode,
  name: string,
): Promise<string> {
  const folder = showFolder(services, show);
  const file = path.join(folder, name);
  if (!show.settings.tagFiles || !name.endsWith('.mp3')) return file;
  const art = own ?? show.art;
  const text = {
    title: details.title,
    album: show.details.title,
    artist: show.details.author || show.details.title,
    year: details.publishedAt === null ? undefined : new Date(details.publishedAt).getUTCFullYear(),
    track: Number.isInteger(details.number) ? (details.number ?? undefined) : undefined,
    genre: 'Podcast',
    comment: htmlToText(details.description).slice(0, COMMENT_LENGTH).toWellFormed(),
  };
  const tagged = path.join(taggedFolder(services, show), `${digestOf([name, text, art])}.mp3`);
  if (await ifPresent(stat(tagged))) return tagged;
  const cover = art
    ? { type: art.type, bytes: await readFile(path.join(folder, art.name)) }
    : undefined;
  await withStaging(path.dirname(tagged), randomUUID(), async (target) => {
    await services.workers.run('writeTags', {
      file,
      target,
      tags: { ...text, cover },
      version: 'id3v2.3',
      force: true,
    });
    await renameFile(target, tagged);
  });
  return tagged;
}

export async function dropOtherTaggedCopies(
  services: Uses<'home'>,
  show: StoredShow,
  used: readonly unknown[],
): Promise<void> {
  const folder = taggedFolder(services, show);
  for (const name of (await ifPresent(readdir(folder))) ?? []) {
    if (!used.includes(path.join(folder, name))) await rm(path.join(folder, name), { force: true });
  }
}
