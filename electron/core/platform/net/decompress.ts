import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { AppError } from '#shared/errors.ts';
import { ByteReader } from './byte-reader.ts';

type Decoder = Transform & zlib.Zlib;

const GZIP_MAGIC = '\x1f\x8b';
const ZSTD_MAGIC = '\x28\xb5\x2f\xfd';
const GZIP_FLAGS = { checksum: 2, extra: 4, name: 8, comment: 16 };
const GZIP_TRAILER_BYTES = 8;
const SIGNATURE_BYTES = 12;
/** Brotli and raw deflate have no signature, so a wrong label shows only by what the body is instead. */
const UNCOMPRESSED =
  /^(\xef\xbb\xbf)?\s*(<[?!]|<(rss|feed|html)|\{\s*"|WEBVTT|1\r?\n\d\d:)|^(\xff|ID3|OggS|fLaC|RIFF|GIF8|\x89PNG|.{4}ftyp)/s;

/**
 * Undoes one layer of compression. The bytes count for more than the server's label. As in
 * Chromium, the end of the compressed data is enough: checksums and what follows are ignored.
 * Unlike there, data that stops before its end is refused.
 */
export async function* decompress(
  source: AsyncIterable<Buffer>,
  label: string | null,
): AsyncGenerator<Buffer> {
  const input = new ByteReader(source);
  const start = await input.peek(label === null ? GZIP_MAGIC.length : SIGNATURE_BYTES);
  if (start.startsWith(GZIP_MAGIC)) {
    yield* gunzip(input);
  } else if (label === null || start === '' || UNCOMPRESSED.test(start)) {
    yield* input.rest();
  } else if (start.startsWith(ZSTD_MAGIC) || label === 'zstd') {
    do yield* decode(input, createZstdDecoder());
    while ((await input.peek(ZSTD_MAGIC.length)) === ZSTD_MAGIC);
  } else if (label === 'br') {
    yield* decode(input, zlib.createBrotliDecompress());
  } else if (hasZlibHeader(start)) {
    await input.take(2);
    yield* decode(input, zlib.createInflateRaw());
  } else {
    yield* label === 'deflate' ? decode(input, zlib.createInflateRaw()) : input.rest();
  }
}

/** RFC 1950: the method is 8, the window at most 32 KB, and the two bytes are a multiple of 31. */
function hasZlibHeader(start: string): boolean {
  const header = start.charCodeAt(0) * 256 + start.charCodeAt(1);
  return (header & 0x8f00) === 0x0800 && header % 31 === 0;
}

function createZstdDecoder(): Decoder {
  if ('createZstdDecompress' in zlib) return zlib.createZstdDecompress();
  throw new AppError('unsupported', 'It is compressed with zstd, which needs Node 22.15 or later.');
}

/** Node's own gunzip refuses trailing text and a missing trailer, so RFC 1952's frame is read here. */
async function* gunzip(input: ByteReader): AsyncGenerator<Buffer> {
  do {
    const flags = (await input.take(10))[3] ?? 0;
    if (flags & GZIP_FLAGS.extra) {
      const [low = 0, high = 0] = await input.take(2);
      await input.take(high * 256 + low);
    }
    if (flags & GZIP_FLAGS.name) await input.skipPast(0);
    if (flags & GZIP_FLAGS.comment) await input.skipPast(0);
    if (flags & GZIP_FLAGS.checksum) await input.take(2);
    yield* decode(input, zlib.createInflateRaw());
    await input.take(GZIP_TRAILER_BYTES);
  } while ((await input.peek(GZIP_MAGIC.length)) === GZIP_MAGIC);
}

/** Reads one compressed stream, and leaves what follows it in `input`. */
async function* decode(input: ByteReader, decoder: Decoder): AsyncGenerator<Buffer> {
  let last: Buffer = Buffer.alloc(0);
  let written = 0;
  async function feed(): Promise<void> {
    // A decoder that leaves bytes unused has reached its end, and ends its output by itself.
    while (decoder.bytesWritten === written && !decoder.destroyed) {
      const chunk = await input.read();
      if (chunk === null) {
        // Node takes a stream with no bytes at all for a complete one.
        if (written === 0) decoder.write(Buffer.alloc(1));
        decoder.end();
        return;
      }
      last = chunk;
      written += chunk.length;
      await new Promise((resolve) => decoder.write(chunk, resolve));
    }
  }
  feed().catch((error: unknown) => decoder.destroy(error as Error));
  yield* decoder as AsyncIterable<Buffer>;
  input.unread(last.subarray(last.length - (written - decoder.bytesWritten)));
}
