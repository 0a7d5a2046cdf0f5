import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import type { ArchiveContents } from '#shared/contract/extras/sounds.ts';
import { AppError } from '#shared/errors.ts';
import { tryLock } from '../../../platform/db/lock.ts';
import { isInside } from '../../../platform/files/paths.ts';
import { renameFile } from '../../../platform/files/rename.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import { sha256 } from '../../../platform/text/digest.ts';
import { download } from './download.ts';
import { MAX_ARCHIVE_BYTES, unpackZip } from './unpack-zip.ts';

const contentsSchema = z.object({
  sounds: z.array(z.object({ path: z.string(), bytes: z.number() })),
  notes: z.array(z.object({ path: z.string(), text: z.string().nullable() })),
  leftOut: z.array(z.string()),
});

export interface Unpacked {
  /** What the paths in `contents` start from. */
  folder: string;
  contents: ArchiveContents;
}

function archiveFolder({ home }: Uses<'home'>, url: string): string {
  return path.join(home.folder, 'sampler', 'archives', sha256(url, 24));
}

export function isFetched(services: Uses<'home'>, url: string): boolean {
  return existsSync(path.join(archiveFolder(services, url), 'contents.json'));
}

/** Null if the archive was never fetched, or if any of its files is missing. */
export async function fetched(services: Uses<'home'>, url: string): Promise<Unpacked | null> {
  const archiveDir = archiveFolder(services, url);
  const folder = path.join(archiveDir, 'files');
  const contents = await readFile(path.join(archiveDir, 'contents.json'), 'utf8')
    .then((text) => contentsSchema.parse(JSON.parse(text)))
    .catch(() => null);
  const files = contents?.sounds.map((sound) => path.join(folder, sound.path)) ?? [];
  const isWhole = files.every((file) => isInside(file, folder) && existsSync(file));
  return contents && isWhole ? { folder, contents } : null;
}

/** Once the lock is taken, any unfinished folder was left by a killed process and can be removed. */
async function withArchiveLock<Value>(
  archiveDir: string,
  work: (unfinished: string) => Promise<Value>,
): Promise<Value> {
  const lock = tryLock(`${archiveDir}.lock`);
  if (!lock) throw new AppError('busy', 'This sample pack is being downloaded already.');
  const clear = (): Promise<void> => rm(`${archiveDir}.part`, { recursive: true, force: true });
  try {
    await clear();
    return await work(`${archiveDir}.part`);
  } finally {
    await clear().finally(lock.release);
  }
}

export async function fetchArchive(
  services: Uses<'home' | 'http'>,
  url: string,
  job: JobContext,
): Promise<Unpacked> {
  const archiveDir = archiveFolder(services, url);
  return withArchiveLock(archiveDir, async (unfinished) => {
    const known = await fetched(services, url);
    if (known) return known;
    const zip = path.join(unfinished, 'archive.zip');
    await mkdir(unfinished);
    const type = await download(services.http, { url, maxBytes: MAX_ARCHIVE_BYTES }, zip, job);
    const contents = await unpackZip(zip, path.join(unfinished, 'files'), job).catch(
      (error: unknown) => {
        if (!(error instanceof AppError && error.code === 'integrity' && /html/i.test(type)))
          throw error;
        throw new AppError('integrity', 'The link leads to a web page, not to a ZIP archive.');
      },
    );
    await rm(zip);
    await writeFile(path.join(unfinished, 'contents.json'), JSON.stringify(contents));
    await rm(archiveDir, { recursive: true, force: true });
    await renameFile(unfinished, archiveDir);
    return { folder: path.join(archiveDir, 'files'), contents };
  });
}

export function deleteArchive(services: Uses<'home'>, url: string): Promise<void> {
  const archiveDir = archiveFolder(services, url);
  return withArchiveLock(archiveDir, () => rm(archiveDir, { recursive: true, force: true }));
}
