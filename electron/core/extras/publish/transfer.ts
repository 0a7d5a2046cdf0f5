import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { addAbortSignal, Readable } from 'node:stream';
import { AppError } from '#shared/errors.ts';
import type { SiteFile } from './site/files.ts';
import type { Remote } from './targets/remote.ts';

const MAX_CHECKSUM_FILE_BYTES = 1000;

export interface Checksum {
  md5: string;
  size: number;
}

export const checksumFileOf = (name: string): string => `${name}.md5`;
/** The name is fixed, so that the next upload overwrites what a failed upload left. */
export const temporaryNameOf = (name: string): string => `${name}.part`;

function streamOf({ content }: SiteFile, signal: AbortSignal): Readable {
  if (typeof content !== 'string') return addAbortSignal(signal, Readable.from([content]));
  return addAbortSignal(signal, createReadStream(content, { highWaterMark: 1 << 20 }));
}

export async function checksumOf(file: SiteFile, signal: AbortSignal): Promise<Checksum> {
  const hash = createHash('md5');
  let size = 0;
  for await (const chunk of streamOf(file, signal) as AsyncIterable<Buffer>) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { md5: hash.digest('hex'), size };
}

/** What the MD5 file beside an upload says. Null if there is none. */
export async function remoteMd5(remote: Remote, name: string): Promise<string | null> {
  const size = await remote.sizeOf(checksumFileOf(name));
  if (size === null || size > MAX_CHECKSUM_FILE_BYTES) return null;
  return (await remote.read(checksumFileOf(name))).toString('latin1', 0, 32);
}

/** Uploads under a temporary name and renames, so the real name always holds a complete file. */
export async function put(
  remote: Remote,
  file: SiteFile,
  { md5, size }: Checksum,
  progress: { signal: AbortSignal; onBytes: (count: number) => void },
): Promise<void> {
  const { name } = file;
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of streamOf(file, progress.signal) as AsyncIterable<Buffer>) {
      progress.onBytes(chunk.length);
      yield chunk;
    }
  }
  try {
    await remote.write(temporaryNameOf(name), Readable.from(counted(), { objectMode: false }));
    if ((await remote.sizeOf(temporaryNameOf(name))) !== size)
      throw new AppError('network', 'The file did not arrive complete.');
    await remote.remove(checksumFileOf(name));
    await remote.rename(temporaryNameOf(name), name);
  } catch (error) {
    await remote.remove(temporaryNameOf(name)).catch(() => undefined);
    throw error;
  }
  await remote.write(checksumFileOf(name), Readable.from([Buffer.from(`${md5}  ${name}\n`)]));
}
