import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import * as zlib from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { feedServer } from '#testing/core.ts';
import { answers, dropsAfter } from '#testing/faulty-routes.ts';
import { collect, decodeBody } from './body.ts';
import { HttpClient } from './http-client.ts';

const { gzipSync: gzip, deflateSync: deflate, deflateRawSync: rawDeflate } = zlib;
const { brotliCompressSync: brotli, zstdCompressSync: zstd } = zlib;
/** Larger than a decoder's buffer. */
const TEXT = Buffer.from(`<?xml version="1.0"?>${randomBytes(100).toString('hex').repeat(1000)}`);
const HALVES = [TEXT.subarray(0, 500), TEXT.subarray(500)] as const;
const NOTE = '<!-- cached -->';
const join = (...parts: (Buffer | string)[]) =>
  Buffer.concat(parts.map((part) => (Buffer.isBuffer(part) ? part : Buffer.from(part, 'latin1'))));
const FULL_HEADER = '\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x03\0a\0bfeed.xml\0a comment\0cc';

async function setUp() {
  const client = new HttpClient();
  onTestFinished(() => client.close());
  const server = await feedServer();
  const fetch = (url: string) => client.fetch({ url, maxBytes: 300_000 });
  const get = (encoding: string | string[], body: Buffer) =>
    fetch(server.route('/', answers(200, { 'Content-Encoding': encoding }, body)));
  return { get, fetch, server };
}

test.each<[string, string | string[], Buffer]>([
  ['gzip with text after it', 'gzip', join(gzip(TEXT), NOTE)],
  ['gzip with zeros after it', 'gzip', join(gzip(TEXT), Buffer.alloc(70))],
  ['gzip with a line break after it', 'X-Gzip', join(gzip(TEXT), '\n')],
  ['several gzip members', 'gzip', join(gzip(HALVES[0]), gzip(''), gzip(HALVES[1]), NOTE)],
  ['gzip with no trailer', 'gzip', gzip(TEXT).subarray(0, -8)],
  ['gzip with half a trailer', 'gzip', gzip(TEXT).subarray(0, -4)],
  ['gzip with a wrong checksum', 'gzip', join(gzip(TEXT).subarray(0, -8), '12345678')],
  ['gzip with every header field', 'gzip', join(FULL_HEADER, rawDeflate(TEXT))],
  ['wrapped deflate', 'deflate', join(deflate(TEXT), NOTE)],
  ['wrapped deflate with no checksum', 'deflate', deflate(TEXT).subarray(0, -4)],
  ['raw deflate', 'deflate', rawDeflate(TEXT)],
  ['raw deflate with text after it', 'deflate', join(rawDeflate(TEXT), NOTE)],
  ['brotli with text after it', 'br', join(brotli(TEXT), NOTE)],
  ['several zstd frames', 'zstd', join(zstd(HALVES[0]), zstd(HALVES[1]))],
  ['two layers', 'deflate, br', brotli(deflate(TEXT))],
  ['two layers on two lines', ['br', 'gzip'], gzip(brotli(TEXT))],
  ['one layer named twice', 'gzip, gzip', gzip(TEXT)],
  ['two layers named once', 'gzip', gzip(gzip(TEXT))],
  ['gzip called deflate', 'deflate', gzip(TEXT)],
  ['gzip called brotli', 'br', gzip(TEXT)],
  ['deflate called gzip', 'gzip', deflate(TEXT)],
  ['plain text called gzip', 'gzip', TEXT],
  ['plain text called deflate', 'deflate', TEXT],
  ['plain text called brotli', 'br', TEXT],
  ['a character set as the encoding', 'UTF-8', TEXT],
  ['gzip beside identity', 'identity, gzip', gzip(TEXT)],
])('%s is read, however it is divided', async (_name, encoding, body) => {
  const { get } = await setUp();
  expect((await get(encoding, body)).body.equals(TEXT)).toBe(true);
  const size = body === TEXT ? 1000 : 1;
  const pieces = Array.from({ length: Math.ceil(body.length / size) }, (_, at) =>
    body.subarray(at * size, (at + 1) * size),
  );
  const read = await collect(decodeBody(Readable.from(pieces), String(encoding), Infinity));
  expect(read.equals(TEXT)).toBe(true);
});

test('gzip that is not announced is read, and so is an empty body', async () => {
  const { get } = await setUp();
  expect((await get([], join(gzip(TEXT), NOTE))).body.equals(TEXT)).toBe(true);
  expect((await get('br', Buffer.alloc(0))).body).toHaveLength(0);
});

test.each<[string, string | string[], Buffer]>([
  ['gzip', 'gzip', gzip(TEXT).subarray(0, -9)],
  ['gzip in its header', 'gzip', gzip(TEXT).subarray(0, 6)],
  ['a second gzip member', 'gzip', join(gzip(TEXT), gzip(TEXT).subarray(0, 40))],
  ['gzip that is not announced', [], gzip(TEXT).subarray(0, 40)],
  ['wrapped deflate', 'deflate', deflate(TEXT).subarray(0, -5)],
  ['raw deflate', 'deflate', rawDeflate(TEXT).subarray(0, -1)],
  ['brotli', 'br', brotli(TEXT).subarray(0, -2)],
  ['zstd', 'zstd', zstd(TEXT).subarray(0, -2)],
])('a cut in %s is refused', async (_name, encoding, body) => {
  const { get } = await setUp();
  await expect(get(encoding, body)).rejects.toThrow('damaged or cut off');
});

test('a connection that drops between two gzip members is a cut', async () => {
  const { fetch, server } = await setUp();
  const first = gzip(HALVES[0]);
  const route = dropsAfter(first.length, first, { 'content-encoding': 'gzip' });
  await expect(fetch(server.route('/', route))).rejects.toThrow('cut the transfer off');
});

const ZEROS = Buffer.alloc(3_000_000);
test.each<[string, string | string[], Buffer]>([
  ['many members', 'gzip', join(...Array<Buffer>(5).fill(gzip(TEXT)))],
  ['two layers', 'gzip, gzip', gzip(gzip(ZEROS))],
  [
    'a header in an inner layer',
    'gzip, gzip',
    gzip(join(FULL_HEADER.slice(0, 16), Buffer.alloc(3_000_000, 1))),
  ],
  ['gzip that is not announced', [], gzip(ZEROS)],
  ['zstd', 'zstd', zstd(ZEROS)],
  ['endless layers', 'gzip,'.repeat(100), gzip(TEXT)],
])('a bomb of %s is refused', async (_name, encoding, body) => {
  const { get } = await setUp();
  await expect(get(encoding, body)).rejects.toMatchObject({ code: 'too-large' });
});
