import type { Readable } from 'node:stream';
import { AppError } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';
import { decompress } from './decompress.ts';

const ENCODINGS = ['gzip', 'x-gzip', 'deflate', 'br', 'zstd'];
const MAX_LAYERS = 5;

export function tooLarge(maxBytes: number): AppError {
  return new AppError('too-large', `It is larger than the limit of ${formatBytes(maxBytes)}.`);
}

/** Outermost first. Browsers pass over the other things that servers put there, such as `utf-8`. */
function layersOf(encoding = ''): string[] {
  const labels = encoding.split(',').map((label) => label.trim().toLowerCase());
  return labels.filter((label) => ENCODINGS.includes(label)).reverse();
}

export function isCompressed(encoding: string | undefined): boolean {
  return layersOf(encoding).length > 0;
}

/** Undoes the content encoding, and counts what comes out of each layer, so that a small bomb is stopped too. */
export function decodeBody(
  raw: Readable,
  encoding: string | undefined,
  maxBytes: number,
): AsyncIterable<Buffer> {
  const layers = layersOf(encoding);
  if (layers.length > MAX_LAYERS)
    throw new AppError('too-large', `It is compressed more than ${MAX_LAYERS} times over.`);
  let body = limited(withBufferedBytes(raw), maxBytes);
  for (const label of layers) body = limited(decompress(body, label), maxBytes);
  return layers.length > 0 ? withoutGzip(body, maxBytes) : body;
}

/** Unpacks gzip that nobody announced: a `.gz` file, or a body that a cache compressed once more. */
export function withoutGzip(body: AsyncIterable<Buffer>, maxBytes: number): AsyncIterable<Buffer> {
  return limited(decompress(body, null), maxBytes);
}

async function* limited(body: AsyncIterable<Buffer>, maxBytes: number): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    yield chunk;
  }
}

/** A stream that fails drops what it has buffered, which a resumed download need not fetch again. */
async function* withBufferedBytes(stream: Readable): AsyncGenerator<Buffer> {
  try {
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    while (stream.readableLength > 0) yield stream.read() as Buffer;
    throw error;
  }
}

export async function collect(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of body) chunks.push(chunk);
  return Buffer.concat(chunks);
}
