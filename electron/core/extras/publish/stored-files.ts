import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { foldToAscii, transliterate } from '#shared/naming/ascii.ts';
import type { Attachment } from '#shared/publication.ts';
import { measureFile } from '../../features/local-files/files.ts';
import { copyFlushed, withStaging } from '../../features/local-files/place-file.ts';
import { renameDurably } from '../../platform/files/rename.ts';
import { writeAtomically } from '../../platform/files/write-atomically.ts';
import type { Uses } from '../../platform/services.ts';
import { changeShow, episodesOf, showFolder, type StoredShow } from './store.ts';

const STEM_LENGTH = 60;

/** A name that is safe in a URL and on any server. The hash gives changed content a new URL, which bypasses caches. */
function nameFor(title: string, hash: string, extension: string): string {
  const stem = foldToAscii(transliterate(title))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, STEM_LENGTH)
    .replace(/^-|-$/g, '');
  return `${stem || 'episode'}-${hash.slice(0, 8)}.${extension}`;
}

/** Copies a file into the show's folder, so that the original is never needed or touched again. */
export async function storeFile(
  services: Uses<'home' | 'workers'>,
  show: StoredShow,
  source: string | Buffer,
  as: { title: string; extension: string; type: string },
): Promise<Attachment> {
  const folder = showFolder(services, show);
  return withStaging(folder, randomUUID(), async (staged) => {
    if (typeof source === 'string') await copyFlushed(source, staged);
    else await writeAtomically(staged, source);
    const { hash, size } = await measureFile(services, staged);
    const name = nameFor(as.title, hash, as.extension);
    await renameDurably(staged, path.join(folder, name));
    return { name, type: as.type, size };
  });
}

/** Removes our copies of the files that a change leaves unused. */
export async function changeAndRemoveUnused(
  services: Uses<'home' | 'db' | 'events'>,
  show: StoredShow,
  change: (current: StoredShow) => void,
): Promise<void> {
  const used = (current: StoredShow): string[] =>
    episodesOf(services, current)
      .flatMap(({ audio, art, transcripts }) => [audio, art, ...transcripts])
      .concat(current.art)
      .flatMap((each) => each?.name ?? []);
  const unused = changeShow(services, show.id, (current) => {
    const before = used(current);
    change(current);
    const after = new Set(used(current));
    return before.filter((name) => !after.has(name));
  });
  for (const name of unused) await rm(path.join(showFolder(services, show), name), { force: true });
}
