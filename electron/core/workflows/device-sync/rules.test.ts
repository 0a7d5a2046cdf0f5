import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { item, rss } from '#testing/feeds.ts';
import { filesIn } from '#testing/folders.ts';
import { diffOf, stockedLibrary, TECH_SHOW } from '#testing/stocked-library.ts';
import { outOfRoom } from './fit.ts';

const titlesOn = (device) => filesIn(device).map((name) => name.replace(/.*\/|\.mp3/g, ''));
const reasons = ({ actions }, kind) =>
  actions.filter((action) => action.kind === kind).map(({ reason }) => reason);

async function twoShows() {
  const library = await stockedLibrary();
  const url = library.server.publish({
    title: 'Sea',
    slug: 'sea',
    episodes: [{ title: 'Crab' }, { title: 'Kelp' }],
  });
  const { shows } = await library.call('shows.subscribe', { urls: [url] });
  const fetchAndSync = async () => {
    await library.call('sync.prepare', { path: library.device });
    return library.sync();
  };
  return { ...library, seaId: shows[0].id, fetchAndSync };
}

test.each([
  ['a show', ({ seaId }) => ({ showIds: [seaId] }), ['Kelp']],
  ['a tag', () => ({ tags: ['nature'] }), ['Kelp']],
  ['the queue', () => ({ playlistIds: ['queue'] }), ['Hello']],
  ['the newest 2', () => ({ perShow: 2 }), ['Crab', 'Kelp', 'Go', 'Rust']],
  ['the oldest 1', () => ({ perShow: 1, pick: 'oldest' }), ['Crab', 'Hello']],
  [
    'a budget in bytes, shared between the shows',
    () => ({ perShow: 9, budgetBytes: 40_000 }),
    ['Kelp', 'Rust'],
  ],
])('a device can be given %s, and what is missing is downloaded', async (_name, rules, titles) => {
  const library = await twoShows();
  const { call, services, seaId, episode, device } = library;
  await call('shows.configure', { showId: seaId, tags: ['Nature'] });
  services.db.run("INSERT INTO playlist_episodes VALUES ('queue', ?, 1)", episode('Hello').id);
  await library.useRules(rules(library));
  await library.fetchAndSync();
  expect(titlesOn(device)).toEqual(titles);
  expect(diffOf(await library.sync()).filter((line) => !line.startsWith('skip'))).toEqual([]);
});

test('a serial goes in order, and moves on as it is heard', async () => {
  const { server, call, useRules, fetchAndSync, device, services } = await twoShows();
  const chapter = (n) =>
    item(`Part${n}`, `<pubDate>2026-05-0${n}</pubDate>`).replace(
      /https:[^"]*/,
      server.route(`/${n}.mp3`, staticRoute(mp3(`s${n}`))),
    );
  const url = server.route(
    '/serial',
    staticRoute(
      rss(`<title>Tale</title><itunes:type>serial</itunes:type>${[3, 2, 1].map(chapter).join('')}`),
    ),
  );
  const { shows } = await call('shows.subscribe', { urls: [url] });
  await useRules({ showIds: [shows[0].id], perShow: 2 });
  await fetchAndSync();
  expect(titlesOn(device)).toEqual(['Part1', 'Part2']);
  await call('episodes.mark', {
    episodeIds: services.db.column("SELECT id FROM episodes WHERE title = 'Part1'"),
    played: true,
  });
  await fetchAndSync();
  expect(titlesOn(device)).toEqual(['Part2', 'Part3']);
});

test('what was deleted on the player is replaced in the same sync', async () => {
  const { useRules, fetchAndSync, seaId, onDevice, device, call, episode } = await twoShows();
  const deviceId = await useRules({ showIds: [seaId], perShow: 1, deletedIsPlayed: true });
  await call('devices.pin', { deviceId, episodeIds: [episode('Go').id] });
  await fetchAndSync();
  rmSync(onDevice('Podcasts/Sea/Kelp.mp3'));
  await fetchAndSync();
  expect(titlesOn(device)).toEqual(['Crab', 'Go']);
});

test('an episode that could not be downloaded pushes none off the device', async () => {
  const { server, call, useRules, sync, device } = await stockedLibrary();
  await useRules({ perShow: 1 });
  await sync();
  server.publish({ ...TECH_SHOW, episodes: [...TECH_SHOW.episodes, { title: 'Zig' }] });
  await call('shows.refresh', {});
  expect(diffOf(await sync())).toEqual(['skip Podcasts/Tech/Zig.mp3']);
  await call('sync.prepare', { path: device });
  expect(reasons(await sync(), 'remove')).toEqual(['not among the newest 1 unplayed']);
});

test('pinned episodes come first, and what is over a budget in hours says so', async () => {
  const { call, useRules, sync, device, episode } = await stockedLibrary();
  // Each is 40 frames, or a little over a second.
  const deviceId = await useRules({ budgetHours: 2.5 / 3600 });
  await call('devices.pin', { deviceId, episodeIds: [episode('Hello').id] });
  expect(reasons(await sync(), 'skip')).toEqual(['over the budget of 3 s']);
  expect(titlesOn(device)).toEqual(['Hello', 'Rust']);
});

describe('room', () => {
  const MB = 1 << 20;
  const need = (id, size, others = {}) => ({
    id,
    sizes: [size],
    heldSizes: [],
    pinned: false,
    chain: null,
    seconds: 0,
    irreplaceable: false,
    ...others,
  });
  const held = (id, size, others = {}) => need(id, size, { heldSizes: [size], ...others });
  const refused = (needs, room) =>
    Object.fromEntries(
      outOfRoom(needs, {
        clusterBytes: 32_768,
        maxFileBytes: Infinity,
        keepFreeBytes: 0,
        ...room,
      }),
    );

  test('is counted in clusters', () => {
    const tiny = Array.from({ length: 40 }, (_, at) => need(`n${at}`, 1));
    expect(Object.keys(refused(tiny, { freeBytes: MB }))).toHaveLength(14);
  });

  test("has FAT32's limit for a file", () => {
    expect(
      refused([need('a', 2 ** 32), need('b', 2 ** 32 - 1)], {
        freeBytes: 2 ** 36,
        maxFileBytes: 2 ** 32 - 1,
      }),
    ).toEqual({ a: expect.stringContaining('4 GiB') });
  });

  test('is never taken from what is on a full device, except for a pin or to keep some free', () => {
    const onDevice = [
      held('a', 5 * MB),
      held('b', 5 * MB),
      held('only copy', 5 * MB, { irreplaceable: true }),
    ];
    expect(Object.keys(refused([need('new', MB), ...onDevice], { freeBytes: 0 }))).toEqual(['new']);
    expect(refused([need('pin', MB, { pinned: true }), ...onDevice], { freeBytes: 0 })).toEqual({
      b: 'makes room for pinned episodes',
    });
    expect(Object.keys(refused(onDevice, { freeBytes: 0, keepFreeBytes: 99 * MB }))).toEqual([
      'a',
      'b',
    ]);
  });

  test('goes to no later part of a serial while an earlier one waits', () => {
    const needs = [
      need('1', 9 * MB, { chain: 's' }),
      need('2', MB, { chain: 's' }),
      need('other', MB),
    ];
    expect(Object.keys(refused(needs, { freeBytes: 5 * MB }))).toEqual(['1', '2']);
  });
});

describe('a file that was deleted on the player', () => {
  const played = async (call) =>
    (await call('episodes.list', {})).items.filter((each) => each.played).map(({ title }) => title);

  test('counts as played where the rules say so, but not in a dry run', async () => {
    const { useRules, sync, plan, onDevice, call } = await stockedLibrary();
    await useRules({ deletedIsPlayed: true });
    await sync();
    rmSync(onDevice('Podcasts/Tech/Go.mp3'));
    expect([(await plan()).notes, await played(call)]).toEqual([
      ['Marks 1 episode as played, going by the player.'],
      [],
    ]);
    expect([diffOf(await sync()), await played(call)]).toEqual([[], ['Go']]);
  });

  test.each([
    [undefined, 0],
    ['restore', 0],
    ['played', 3],
  ])('with all the others, is asked about; the answer %s marks %i', async (lost, marked) => {
    const { useRules, sync, plan, onDevice, call, device } = await stockedLibrary();
    await useRules({ deletedIsPlayed: true });
    await sync();
    rmSync(onDevice('Podcasts'), { recursive: true });
    expect((await plan()).lostEpisodes).toBe(3);
    await sync({ lost });
    expect([(await played(call)).length, filesIn(device).length]).toEqual([marked, 3 - marked]);
  });
});
