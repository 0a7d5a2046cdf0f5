import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { PIXEL, subscribed, wav } from '#testing/downloads.ts';
import { answers, dropsAfter, inTurn, resumes, unframed } from '#testing/faulty-routes.ts';
import type { Route } from '#testing/feed-server.ts';
import { filesIn } from '#testing/folders.ts';

const OLD = mp3('old');
const NEW = mp3('new');
const SHORT = mp3('short', 10);
const CUT = 5000;
const TEN_FRAMES = SHORT.length;
const V1 = { etag: '"1"' };
const V2 = { etag: '"2"' };
const DATED = { etag: 'W/"1"', 'last-modified': 'Fri, 01 May 2026 12:00:00 GMT' };
const drops = (headers = {}) => dropsAfter(CUT, OLD, { 'content-length': OLD.length, ...headers });

/** An episode for each case, all at once, so that their back-offs overlap. */
async function download(routes: Record<string, Route>) {
  const library = await subscribed(Object.keys(routes).map((title) => ({ title, audio: OLD })));
  await library.app.call('settings.update', { parallel_downloads: 10 });
  for (const [title, route] of Object.entries(routes)) library.serve(title, route);
  const { errors } = await library.fetchAll();
  const messages = Object.fromEntries(errors.map(({ title, message }) => [title, message]));
  return { ...library, messages };
}

test('a retry asks for the rest of the same version', async () => {
  const { messages, asked, audioOf } = await download({
    etag: inTurn(drops(V1), resumes(OLD, V1)),
    chunked: inTurn(dropsAfter(CUT, OLD, V1), resumes(OLD, V1)),
    dated: inTurn(drops(DATED), resumes(OLD, DATED)),
  });
  expect(messages).toEqual({});
  for (const title of ['etag', 'chunked', 'dated']) {
    const validator = title === 'dated' ? DATED['last-modified'] : V1.etag;
    expect(asked(title), title).toMatchObject([
      {},
      { range: `bytes=${CUT}-`, 'if-range': validator },
    ]);
    expect((await audioOf(title)).equals(OLD), title).toBe(true);
  }
});

test('a body larger than every buffer comes whole, or resumes at the byte where it stopped', async () => {
  const big = mp3('big', 8000);
  const { messages, asked, audioOf } = await download({
    dropped: inTurn(
      dropsAfter(2_000_000, big, { ...V1, 'content-length': big.length }),
      resumes(big, V1),
    ),
    closing: inTurn(
      dropsAfter(2_000_000, big, { ...V1, connection: 'close', 'content-length': big.length }),
      resumes(big, V1),
    ),
    unframed: unframed(big),
  });
  expect(messages).toEqual({});
  for (const title of ['dropped', 'closing']) expect(asked(title)[1]?.range).toBe('bytes=2000000-');
  for (const title of ['dropped', 'closing', 'unframed'])
    expect((await audioOf(title)).equals(big)).toBe(true);
});

test('two versions of a file are never joined', async () => {
  const wrongPart = answers(
    206,
    { ...V1, 'content-range': `bytes 9-${OLD.length - 1}/${OLD.length}` },
    OLD.subarray(9),
  );
  const cases: Record<string, [Route, Buffer]> = {
    changed: [inTurn(drops(V1), answers(200, V2, NEW)), NEW],
    'ignores Range': [inTurn(drops(V1), answers(200, V1, OLD)), OLD],
    'ignores If-Range': [inTurn(drops(V1), resumes(NEW, V2)), NEW],
    'same ETag, other size': [inTurn(drops(V1), resumes(mp3('long', 60), V1)), mp3('long', 60)],
    'shrunk, so 416': [inTurn(drops(V1), resumes(SHORT, V2)), SHORT],
    'no validator': [inTurn(drops(), resumes(NEW)), NEW],
    'wrong part': [inTurn(drops(V1), wrongPart, resumes(OLD, V1)), OLD],
  };
  const { messages, audioOf } = await download(
    Object.fromEntries(Object.entries(cases).map(([title, [route]]) => [title, route])),
  );
  expect(messages).toEqual({});
  for (const [title, [, audio]] of Object.entries(cases)) {
    expect((await audioOf(title)).equals(audio), title).toBe(true);
  }
});

test('a transfer that is always cut off is tried four times and never kept', async () => {
  const routes = {
    length: drops(),
    chunked: dropsAfter(CUT, OLD),
    'chunked, closing': dropsAfter(TEN_FRAMES, OLD, { connection: 'close' }),
    neither: unframed(OLD.subarray(0, CUT)),
    'neither, WAV': unframed(wav().subarray(0, 2000)),
    'neither, in the tag': unframed(Buffer.from('ID3\x03\0\0\0\0\x10\0TIT2')),
    gzip: answers(200, { 'content-encoding': 'gzip' }, gzipSync(OLD).subarray(0, 100)),
  };
  const { messages, asked, app } = await download(routes);
  for (const title of Object.keys(routes)) {
    expect.soft(messages[title], title).toMatch(/cut (the transfer )?off/);
    expect.soft(asked(title), title).toHaveLength(4);
  }
  expect(filesIn(app.home).filter((name) => name.startsWith('downloads/'))).toEqual([]);
});

test('a connection that keeps dropping is retried as long as each attempt gets further', async () => {
  const step = 3000;
  const piece: Route = (request, response) => {
    const start = Number(/\d+/.exec(request.headers.range ?? '')?.[0]);
    const range = `bytes ${start}-${OLD.length - 1}/${OLD.length}`;
    response
      .writeHead(206, { ...V1, 'content-range': range })
      .end(OLD.subarray(start, start + step));
  };
  const { messages, asked, audioOf } = await download({ A: inTurn(drops(V1), piece) });
  expect(messages).toEqual({});
  expect(asked('A')).toHaveLength(5);
  expect((await audioOf('A')).equals(OLD)).toBe(true);
});

test("the feed's length is a hint, and a shorter file is only downloaded once more", async () => {
  const long = mp3('long', 60);
  const { messages, asked, audioOf } = await download({
    shorter: answers(200, { 'content-length': SHORT.length }, SHORT),
    longer: answers(200, {}, long),
    gzip: answers(200, { 'content-encoding': 'gzip' }, gzipSync(OLD)),
    'unframed, as told': unframed(OLD),
    'unframed, longer': unframed(long),
    'unframed, shorter': unframed(SHORT),
    'cut between frames': inTurn(unframed(OLD.subarray(0, TEN_FRAMES)), unframed(OLD)),
  });
  expect(messages).toEqual({});
  for (const [title, audio, requests] of [
    ['shorter', SHORT, 1],
    ['longer', long, 1],
    ['gzip', OLD, 1],
    ['unframed, as told', OLD, 1],
    ['unframed, longer', long, 1],
    ['unframed, shorter', SHORT, 2],
    ['cut between frames', OLD, 2],
  ] as const) {
    expect.soft((await audioOf(title)).equals(audio), title).toBe(true);
    expect.soft(asked(title), title).toHaveLength(requests);
  }
});

test('the bytes decide what a file is', async () => {
  const audio = { 'content-type': 'audio/mpeg' };
  const { messages, asked, folder, partials, audioOf } = await download({
    page: answers(200, audio, '<!DOCTYPE html><title>Log in</title>'),
    json: answers(200, audio, '{"error":"expired"}'),
    empty: answers(200, audio),
    image: answers(200, audio, PIXEL),
    gone: answers(404, audio, OLD),
    wave: answers(200, audio, wav()),
    mislabelled: answers(200, { 'content-type': 'text/html' }, OLD),
  });
  expect(messages).toEqual({
    page: expect.stringContaining('a web page'),
    json: expect.stringContaining('JSON'),
    empty: expect.stringContaining('empty'),
    image: expect.stringContaining('PNG'),
    gone: expect.stringContaining('404'),
  });
  for (const title of Object.keys(messages)) expect(asked(title), title).toHaveLength(1);
  expect(await audioOf('wave')).toEqual(wav());
  await expect.poll(() => filesIn(folder)).toEqual(['Show/mislabelled.mp3', 'Show/wave.wav']);
  await expect.poll(() => filesIn(partials)).toEqual([]);
});

test('Retry-After is obeyed, and a long wait leaves the download waiting', async () => {
  const times: number[] = [];
  const busy = inTurn(answers(503, { 'retry-after': '1' }), answers(200, {}, OLD));
  const { messages, app } = await download({
    soon(request, response) {
      times.push(Date.now());
      busy(request, response);
    },
    later: answers(503, { 'retry-after': '600' }),
  });
  expect(times[1]! - times[0]!).toBeGreaterThanOrEqual(1000);
  expect(messages).toEqual({ later: expect.stringMatching(/503.*asks to wait/) });
  expect(await app.call('downloads.list', {})).toMatchObject([
    { title: 'later', state: 'waiting', retryAt: expect.any(String) },
  ]);
});
