import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseBuffer } from 'music-metadata';
import { expect, test } from 'vitest';
import { DAY_MS } from '#shared/numbers.ts';
import { feedServer, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { diffOf } from '#testing/stocked-library.ts';
import { openTestSession as open } from '#testing/session.ts';
import { chimesBytes, chimesMp3 } from './chimes.ts';

const playerOf = (home: string) => ({ path: path.join(home, 'demo', 'INNIOASIS Y1') });

const OPENING_PLAN = [
  'remove Podcasts/Bits & Solder/003 - A Battery Is Not Forever.mp3',
  'rename Podcasts/Bits & Solder/Buttons - A Defence.mp3 -> Podcasts/Bits & Solder/004 - Buttons - A Defence.mp3',
  'rename Podcasts/Bits & Solder/What Is in an MP3.mp3 -> Podcasts/Bits & Solder/005 - What Is in an MP3.mp3',
  'add Podcasts/Pith & Peel/003 - Creme Brulee, No Torch.mp3',
  'foreign Podcasts/Slack Water/Voice memo.mp3',
  'add Podcasts/The Long Way Round/002 - A Hedge, Dated.mp3',
  'add Podcasts/The Long Way Round/003 - Home Before Dark.mp3',
];

test("the demo opens with a plan of every kind, and leaves the user's library alone", async () => {
  const home = tempFolder();
  const { call, on } = await open(home);
  const url = (await feedServer()).publish({ title: 'Mine', episodes: [{ title: 'One' }] });
  const { shows } = await call('shows.subscribe', { urls: [url] });
  let resets = 0;
  on('app.reset', () => (resets += 1));

  await Promise.all([call('demo.enter', {}), call('demo.enter', {})]);
  expect(await call('app.status', {})).toMatchObject({ demo: true });
  expect(await call('shows.list', {})).toHaveLength(6);
  expect(diffOf(await call('sync.plan', { device: playerOf(home) }))).toEqual(OPENING_PLAN);

  await call('demo.leave', {});
  expect(await call('app.status', {})).toMatchObject({ demo: false, home });
  expect(await call('shows.list', {})).toEqual(shows);
  expect(resets).toBe(2);
});

test("the demo's player is in its second week, and what is heard makes room for more", async () => {
  const { call } = await open(tempFolder(), true);
  const { id: deviceId, asksWhatWasHeard } = (await call('devices.list', {})).find(
    ({ known }) => known,
  );
  expect(asksWhatWasHeard).toBe(true);
  const { episodes } = await call('devices.contents', { deviceId });
  expect(episodes).toHaveLength(8);
  expect(Date.now() - Date.parse(episodes[7].addedAt)).toBeGreaterThan(6 * DAY_MS);

  await call('devices.heard', {
    deviceId,
    throughEpisodeId: episodes[6].id,
    spareNewArrivals: true,
  });
  const { next } = await call('devices.contents', { deviceId });
  expect(next.map(({ title }) => title)).toEqual([
    'Planet or Star?',
    'Marmalade Weather',
    'Crème Brûlée, No Torch',
    'Fog Signals',
    'An Island Twice a Day',
    'A Hedge, Dated',
    'Home Before Dark',
  ]);
});

test('after a restart it keeps its state, and feeds, audio and covers still load', async () => {
  const home = tempFolder();
  const first = await open(home, true);
  await first.call('sync.apply', { device: playerOf(home) });
  await expect(open(home, true)).rejects.toThrow('open in another Podferry');
  await first.close();

  const { call, serve } = await open(home, true);
  expect(diffOf(await call('sync.plan', { device: playerOf(home) }))).toEqual([OPENING_PLAN[4]]);
  const show = await call('shows.find', { name: 'One More Lap' });
  expect(await call('downloads.fetch', { showId: show.id, choice: 1 })).toEqual({
    downloaded: 1,
    errors: [],
  });
  expect(await call('shows.refresh', {})).toEqual({ newEpisodes: 0, errors: [] });
  const cover = await serve(`media/art/show/${show.id}`, new Headers());
  expect(cover.headers.get('content-type')).toBe('image/png');
  await cover.body.cancel();
  expect(filesIn(home).filter((name) => !name.startsWith('demo/'))).toEqual([]);
});

test('a cancelled set-up stays in the library, and the next one finishes it', async () => {
  const home = tempFolder();
  const { call, on } = await open(home);
  const stop = on('jobs.changed', ([job]) => {
    if (job?.fraction >= 0.2) void call('jobs.cancel', { jobId: job.id });
  });
  await expect(call('demo.enter', {})).rejects.toMatchObject({ code: 'cancelled' });
  expect(await call('app.status', {})).toMatchObject({ demo: false });
  stop();

  const own = writeFileIn(playerOf(home).path, 'Music/mine.mp3', 'mine');
  await call('demo.enter', {});
  expect(await call('shows.list', {})).toHaveLength(6);
  expect(readFileSync(own, 'utf8')).toBe('mine');
});

test('the generated audio is an MP3 of the stated length and size', async () => {
  const audio = chimesMp3(1, 60);
  const { format } = await parseBuffer(audio, {}, { duration: true });
  expect(format).toMatchObject({ codec: 'MPEG 2 Layer 3', duration: expect.closeTo(60, 0) });
  expect(audio).toHaveLength(chimesBytes(60));
});
