import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { AppError } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';

const DECOMPRESSORS: ReadonlyMap<string, () => Transform> = new Map([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

export function tooLarge(maxBytes: number): AppError {
  return new AppError('too-large', `It is larger than the limit of ${formatBytes(maxBytes)}.`);
}

function decompressorFor(encoding: string | undefined): (() => Transform) | undefined {
  return DECOMPRESSORS.get(encoding?.trim().toLowerCase() ?? '');
}

export function isCompressed(encoding: string | undefined): boolean {
  return decompressorFor(encoding) !== undefined;
}

/** Undoes the content encoding, and counts what comes out, so that a small bomb is stopped too. */
export async function* decodeBody(
  raw: Readable,
  encoding: string | undefined,
  maxBytes: number,
): AsyncGenerator<Buffer> {
  const decompressor = decompressorFor(encoding);
  // A failure reaches the loop below through the last stream.
  const stream = decompressor ? pipeline(raw, decompressor(), () => undefined) : raw;
  let size = 0;
  for await (const chunk of withBufferedBytes(stream)) {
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
