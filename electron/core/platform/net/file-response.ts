import { createReadStream, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { ifPresent } from '../failure.ts';
import type { ReplacementHeader } from '../media/mpeg/corrected-header.ts';

interface Disk {
  stat: (file: string) => Promise<Stats>;
  readRange: (file: string, range: { start: number; end: number }) => AsyncIterable<Uint8Array>;
}

const OWN_DISK: Disk = { stat, readRange: createReadStream };

export function notFound(): Response {
  return new Response('Not found', { status: 404 });
}

/** Streams a file, or the one range of it that is asked for: audio cannot seek without. */
export async function fileResponse(
  file: string,
  range: string | null,
  given: Record<string, string>,
  { bytes, skip }: ReplacementHeader = { bytes: new Uint8Array(), skip: 0 },
  disk: Disk = OWN_DISK,
): Promise<Response> {
  const stats = await ifPresent(disk.stat(file));
  if (!stats?.isFile()) return notFound();
  const size = bytes.length + stats.size - skip;
  const headers = new Headers({
    ...given,
    'accept-ranges': 'bytes',
    'x-content-type-options': 'nosniff',
  });
  const slice = parseRange(range, size);
  if (slice && slice.start > slice.end) {
    headers.set('content-range', `bytes */${size}`);
    return new Response(null, { status: 416, headers });
  }
  if (slice) headers.set('content-range', `bytes ${slice.start}-${slice.end}/${size}`);
  headers.set('content-length', String(slice ? slice.end - slice.start + 1 : size));
  const { start, end } = slice ?? { start: 0, end: Infinity };
  const inFile = (at: number): number => Math.max(at - bytes.length, 0) + skip;
  async function* content(): AsyncGenerator<Uint8Array> {
    if (start < bytes.length) yield bytes.subarray(start, end + 1);
    if (end >= bytes.length)
      yield* disk.readRange(file, { start: inFile(start), end: inFile(end) });
  }
  const body = Readable.toWeb(Readable.from(content(), { objectMode: false })) as ReadableStream;
  return new Response(body, { status: slice ? 206 : 200, headers });
}

export function parseRange(
  header: string | null,
  size: number,
): { start: number; end: number } | undefined {
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (first === '' && last === '') return undefined;
  if (first === '') return { start: Math.max(size - Number(last), 0), end: size - 1 };
  return { start: Number(first), end: Math.min(last === '' ? size : Number(last), size - 1) };
}
