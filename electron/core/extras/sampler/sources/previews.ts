import { randomUUID } from 'node:crypto';
import { readdir, rm, stat, utimes } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { safeName } from '#shared/naming/safe-name.ts';
import { DAY_MS } from '#shared/numbers.ts';
import type { Credit } from '#shared/sampler/pack.ts';
import { ifPresent } from '../../../platform/failure.ts';
import { makeFolder } from '../../../platform/files/make-folder.ts';
import { renameFile } from '../../../platform/files/rename.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import { mediaExtension } from '../../../platform/media/media-type.ts';
import type { Uses } from '../../../platform/services.ts';
import { sha256 } from '../../../platform/text/digest.ts';
import { download } from './download.ts';
import { Offers } from './offers.ts';

type Needs = Uses<'config'>;
const MAX_PREVIEW_BYTES = 200e6;
const KEPT_MS = 7 * DAY_MS;

const results = new Offers<{ url: string; credit: Credit }>();

export function offerSound(services: Needs, url: string, credit: Credit): string {
  return results.add(services, sha256(url, 24), { url, credit });
}

export function offeredSound(services: Needs, id: string): { url: string; credit: Credit } {
  const sound = results.get(services, id);
  if (!sound) throw new AppError('not-found', 'These results are out of date. Search again.');
  return sound;
}

async function prune(cache: string): Promise<void> {
  for (const name of await readdir(cache)) {
    const folder = path.join(cache, name);
    const used = (await ifPresent(stat(folder)))?.mtimeMs ?? Date.now();
    if (Date.now() - used > KEPT_MS) await rm(folder, { recursive: true, force: true });
  }
}

/** Returns the preview's file, named after the sound. Previews are public, so no key goes with it. */
export async function fetchPreview(
  services: Uses<'home' | 'config' | 'http'>,
  id: string,
  job: JobContext,
): Promise<string> {
  const { url, credit } = offeredSound(services, id);
  const cache = path.join(services.home.folder, 'cache', 'freesound');
  const folder = path.join(cache, id);
  const stem = credit.title.replace(/\.(wav|aiff?|flac|ogg|mp3|m4a)$/i, '');
  const file = path.join(folder, safeName(stem, '.mp3', 120));
  await makeFolder(folder);
  await utimes(folder, new Date(), new Date());
  if (await ifPresent(stat(file))) return file;
  await prune(cache);
  const unfinished = path.join(folder, `${randomUUID()}.part`);
  try {
    await download(services.http, { url, maxBytes: MAX_PREVIEW_BYTES }, unfinished, job);
    await mediaExtension({ file: unfinished });
    await renameFile(unfinished, file);
    return file;
  } finally {
    await rm(unfinished, { force: true });
  }
}
