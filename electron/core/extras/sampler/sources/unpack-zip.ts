import { createWriteStream } from 'node:fs';
import { mkdir, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import crc32 from 'crc-32';
import { openPromise, type Entry, type ZipFile } from 'yauzl';
import { extensionOf } from '#shared/audio-formats.ts';
import { MAX_ARCHIVE_ENTRIES, type ArchiveContents } from '#shared/contract/extras/sounds.ts';
import { AppError, messageOf } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';
import { sum } from '#shared/numbers.ts';
import { cancelled, systemCode } from '../../../platform/failure.ts';
import { makeFolder } from '../../../platform/files/make-folder.ts';
import { readLimited } from '../../../platform/files/read-limited.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import { decodeText } from '../../../platform/text/decode.ts';
import { planEntries } from './zip-plan.ts';

export const MAX_ARCHIVE_BYTES = 4e9;
const MAX_NOTE_BYTES = 100_000;
const PLAIN_TEXT = new Set(['', 'txt', 'text', 'md', 'nfo', 'rst', '1st']);
const STORED_OR_DEFLATED = new Set([0, 8]);

/** Whether a failure is the archive's fault, and not the disk's or a refusal of ours. */
function isDamage(error: unknown): boolean {
  return !(error instanceof AppError) && !/^E[A-Z]+$/.test(systemCode(error) ?? '');
}

async function listEntries(zip: ZipFile, signal: AbortSignal): Promise<Entry[]> {
  // yauzl reads no more entries than this count.
  if (zip.entryCount > MAX_ARCHIVE_ENTRIES) {
    const limit = MAX_ARCHIVE_ENTRIES.toLocaleString('en');
    throw new AppError('too-large', `The archive has more than the limit of ${limit} entries.`);
  }
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    signal.throwIfAborted();
    entries.push(entry);
  }
  return entries;
}

function unsupportedReason(entry: Entry): string | null {
  if (entry.isEncrypted()) return 'it needs a password';
  if (STORED_OR_DEFLATED.has(entry.compressionMethod)) return null;
  return 'it is compressed with a method other than Deflate';
}

async function extract(
  zip: ZipFile,
  entry: Entry,
  file: string,
  signal: AbortSignal,
  onBytes: (count: number) => void,
): Promise<void> {
  await makeFolder(path.dirname(file));
  let checksum = 0;
  await pipeline(
    await zip.openReadStreamPromise(entry),
    async function* (chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) {
        checksum = crc32.buf(chunk, checksum);
        onBytes(chunk.length);
        yield chunk;
      }
    },
    createWriteStream(file, { flags: 'wx' }),
    { signal },
  );
  if (checksum >>> 0 !== entry.crc32) throw new Error('wrong checksum');
}

async function readNote(file: string): Promise<string | null> {
  if (!PLAIN_TEXT.has(extensionOf(file)) || (await stat(file)).size > MAX_NOTE_BYTES) return null;
  return decodeText(await readLimited(file, MAX_NOTE_BYTES))
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .trim();
}

async function unpackAll(zip: ZipFile, folder: string, job: JobContext): Promise<ArchiveContents> {
  const { planned, leftOut } = planEntries(await listEntries(zip, job.signal));
  const total = sum(planned.map(({ entry }) => entry.uncompressedSize));
  if (total > MAX_ARCHIVE_BYTES) {
    const sizes = `${formatBytes(total)}, more than the limit of ${formatBytes(MAX_ARCHIVE_BYTES)}`;
    throw new AppError('too-large', `The archive unpacks to ${sizes}.`);
  }
  let done = 0;
  /** Returns why the entry was left out, or null. */
  async function unpackOne(entry: Entry, file: string): Promise<string | null> {
    try {
      await extract(zip, entry, file, job.signal, (count) =>
        job.progress((done += count) / total, 'Unpacking'),
      );
      return null;
    } catch (error) {
      if (job.signal.aborted || !isDamage(error)) throw error;
      // yauzl stops an entry that outgrows its stated size, so `total` caps what really comes out.
      if (messageOf(error).startsWith('too many bytes'))
        throw new AppError('too-large', 'The archive unpacks to more than it says it holds.');
      await rm(file, { force: true });
      return 'it is damaged';
    }
  }

  const contents: ArchiveContents = { sounds: [], notes: [], leftOut };
  for (const each of planned) {
    const file = path.join(folder, each.path);
    const reason = unsupportedReason(each.entry) ?? (await unpackOne(each.entry, file));
    if (reason !== null) leftOut.push(`"${each.path}" was left out: ${reason}.`);
    else if (each.kind === 'note')
      contents.notes.push({ path: each.path, text: await readNote(file) });
    else contents.sounds.push({ path: each.path, bytes: each.entry.uncompressedSize });
  }
  if (contents.sounds.length > 0) return contents;
  throw new AppError(
    'not-audio',
    `The archive has no sounds that can be used. ${leftOut[0] ?? ''}`.trim(),
  );
}

/** Unpacks sounds, licences and readmes into a new folder, which a failure removes again. */
export async function unpackZip(
  file: string,
  folder: string,
  job: JobContext,
): Promise<ArchiveContents> {
  await makeFolder(path.dirname(folder));
  await mkdir(folder);
  let zip: ZipFile | undefined;
  try {
    zip = await openPromise(file, { autoClose: false, decodeStrings: false });
    return await unpackAll(zip, folder, job);
  } catch (error) {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    if (job.signal.aborted) throw cancelled();
    if (!isDamage(error)) throw error;
    throw new AppError('integrity', 'It is not a ZIP archive, or it is damaged or cut off.', {
      cause: error,
    });
  } finally {
    zip?.close();
  }
}
