import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { addAbortSignal, Readable } from 'node:stream';
import { AppError } from '#shared/errors.ts';
import type { SiteFile } from './site/files.ts';
import type { Remote } from './targets/remote.ts';

const MAX_SUM_BYTES = 1000;

export interface Sum {
  md5: string;
  size: number;
}

export const sumFileOf = (name: string): string => `${name}.md5`;
/** Always the same, so that the next upload writes over what a broken one left. */
export const temporaryOf = (name: string): string => `${name}.part`;

function streamOf({ content }: SiteFile, signal: AbortSignal): Readable {
  return addAbortSignal(
    signal,
    typeof content === 'string'
      ? createReadStream(content, { highWaterMark: 1 << 20 })
      : Readable.from([content]),
  );
}

export async function sumOf(file: SiteFile, signal: AbortSignal): Promise<Sum> {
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
  const size = await remote.sizeOf(sumFileOf(name));
  return size === null || size > MAX_SUM_BYTES
    ? null
    : (await remote.read(sumFileOf(name))).toString('latin1', 0, 32);
}

/** The file under its real name is at every moment either the old one or the new one, whole. */
export async function put(
  remote: Remote,
  file: SiteFile,
  { md5, size }: Sum,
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
    await remote.write(temporaryOf(name), Readable.from(counted(), { objectMode: false }));
    if ((await remote.sizeOf(temporaryOf(name))) !== size)
      throw new AppError('network', 'It did not arrive whole.');
    await remote.remove(sumFileOf(name));
    await remote.rename(temporaryOf(name), name);
  } catch (error) {
    await remote.remove(temporaryOf(name)).catch(() => undefined);
    throw error;
  }
  await remote.write(sumFileOf(name), Readable.from([Buffer.from(`${md5}  ${name}\n`)]));
}
