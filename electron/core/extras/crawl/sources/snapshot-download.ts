import { closeSync, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { rm, stat, utimes } from 'node:fs/promises';
import { Parser } from 'tar';
import { AppError, messageOf } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';
import { tryLock } from '../../../platform/db/lock.ts';
import { ifPresent, toFailure } from '../../../platform/failure.ts';
import { renameFile } from '../../../platform/files/rename.ts';
import { withRetries } from '../retry.ts';
import type { Context } from '../session.ts';
import { Snapshot } from './snapshot.ts';

const MAX_WAIT_MS = 300_000;

/** Downloads the snapshot if it is absent, or on request if it has changed. The old one stays until the new is whole. */
export async function ensureSnapshot(
  context: Context,
  file: string,
  { dbUrl, refreshDb }: { dbUrl: string; refreshDb?: boolean },
): Promise<void> {
  const present = await ifPresent(stat(file));
  if (present && !refreshDb) return;
  // Throws unless the file is a snapshot, so that a mistyped --db never replaces another file.
  if (present) new Snapshot(file).close();
  const lock = tryLock(`${file}.download-lock`);
  if (!lock) throw new AppError('busy', `Another crawl is downloading ${file}.`);
  const partial = `${file}.partial`;
  try {
    const changed = await withRetries(() => download(context, dbUrl, partial, present?.mtime), {
      signal: context.signal,
      maxWaitMs: MAX_WAIT_MS,
    });
    if (!changed) {
      context.report.note('The snapshot is up to date.');
      return;
    }
    new Snapshot(partial).close();
    await renameFile(partial, file);
    context.report.note(`The snapshot is in ${file}.`);
  } catch (error) {
    context.signal.throwIfAborted();
    const { code, message } = toFailure(error);
    throw new AppError(code, `The snapshot could not be downloaded. ${message}`);
  } finally {
    for (const suffix of ['', '-wal', '-shm']) await rm(partial + suffix, { force: true });
    lock.release();
  }
}

function download(
  { services, signal, report }: Context,
  url: string,
  target: string,
  since: Date | undefined,
): Promise<boolean> {
  const headers = since && { 'if-modified-since': since.toUTCString() };
  return services.http.stream({ url, headers, signal, maxBytes: Infinity }, async (response) => {
    if (response.status === 304) return false;
    report.note(`Downloading the snapshot from ${response.url}`);
    const length = Number(response.header('content-length'));
    await unpack(response.body, target, (bytes) =>
      report.progress(length > 0 ? Math.min(bytes / length, 1) : null, formatBytes(bytes)),
    );
    // The next refresh sends this time back to the server, so the local clock does not matter.
    const modified = new Date(response.header('last-modified') ?? Number.NaN);
    if (!Number.isNaN(modified.getTime())) await utimes(target, modified, modified);
    return true;
  });
}

/** Writes the archive's first `.db` file to `target`. No name in the archive becomes a path. */
async function unpack(
  archive: AsyncIterable<Buffer>,
  target: string,
  onProgress: (bytes: number) => void,
): Promise<void> {
  const output = openSync(target, 'w');
  const seen: { size?: number; written: number; error?: unknown } = { written: 0 };
  const unwritten: Buffer[] = [];
  const parser = new Parser({
    strict: true,
    filter: (name) => seen.size === undefined && /(^|\/)[^./][^/]*\.db$/.test(name),
    onReadEntry(entry) {
      seen.size = entry.size;
      entry.on('data', (chunk) => unwritten.push(chunk));
    },
  }).on('error', (error: unknown) => (seen.error ??= error));
  const flush = (): void => {
    if (seen.error !== undefined)
      throw new AppError('integrity', `It is not a whole .tgz archive: ${messageOf(seen.error)}.`);
    for (const chunk of unwritten.splice(0)) {
      writeFileSync(output, chunk);
      seen.written += chunk.length;
    }
  };
  try {
    let received = 0;
    for await (const chunk of archive) {
      parser.write(chunk);
      flush();
      onProgress((received += chunk.length));
    }
    parser.end();
    flush();
    if (seen.written !== seen.size)
      throw new AppError('integrity', 'The archive holds no whole .db file.');
    fsyncSync(output);
  } finally {
    closeSync(output);
  }
}
