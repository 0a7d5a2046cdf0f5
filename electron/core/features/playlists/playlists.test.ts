import path from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '#testing/folders.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { playlistEpisodeIds } from '../../store/playlist-entries.ts';
import { markEpisodes } from '../library/episodes.ts';

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

/** Tech has Hello, Go and Rust downloaded; Sea, tagged Nature, has Crab and Kelp. */
async function library() {
  const stocked = await stockedLibrary();
  const { call, server, services } = stocked;
  const episodes = [{ title: 'Crab' }, { title: 'Kelp' }];
  const { shows } = await call('shows.subscribe', {
    urls: [server.publish({ title: 'Sea', slug: 'sea', episodes })],
  });
  const seaId = shows[0]!.id;
  await call('shows.configure', { showId: seaId, tags: ['Nature'] });
  const facts = {
    Hello: [50, 600],
    Crab: [40, 3600],
    Go: [30, 1200],
    Kelp: [20, null],
    Rust: [10, 1800],
  };
  for (const [title, [days, seconds]] of Object.entries(facts))
    services.db.run(
      'UPDATE episodes SET published_at = ?, duration_seconds = ? WHERE title = ?',
      daysAgo(days),
      seconds,
      title,
    );
  const { items } = await call('episodes.list', {});
  const ids = (titles) =>
    titles.split(' ').map((title) => items.find((each) => each.title === title)!.id);
  const titles = async (query) =>
    (await call('episodes.list', query)).items.map(({ title }) => title).join(' ');
  return {
    ...stocked,
    seaId,
    ids,
    titles,
    queue: () => titles({ playlistId: 'queue' }),
    enqueue: (names, at?) =>
      call('playlists.add', { playlistId: 'queue', episodeIds: ids(names), at }),
    change: (names, change) => call('episodes.change', { episodeIds: ids(names), change }),
    undo: ({ undoId }) => call('lists.undo', { undoId }),
  };
}

test('the queue is added to, reordered and undone', async () => {
  const { call, ids, queue, enqueue, undo } = await library();
  const nudge = (names, direction) =>
    call('playlists.nudge', { playlistId: 'queue', episodeIds: ids(names), direction });
  await enqueue('Go Hello Go');
  await enqueue('Kelp Crab', 'first');
  expect(await queue()).toBe('Kelp Crab Go Hello');
  const added = await enqueue('Rust Kelp', { after: ids('Go')[0] });
  expect(await queue()).toBe('Crab Go Rust Kelp Hello');
  await undo(added);
  expect(await queue()).toBe('Kelp Crab Go Hello');
  await expect(undo(added)).rejects.toThrow('no longer be undone');
  await nudge('Hello Go', 'up');
  expect(await queue()).toBe('Kelp Go Hello Crab');
  await nudge('Kelp', 'down');
  await nudge('Crab', 'down');
  expect(await queue()).toBe('Go Kelp Hello Crab');
  const removed = await call('playlists.remove', { playlistId: 'queue', episodeIds: ids('Kelp') });
  expect(await queue()).toBe('Go Hello Crab');
  await undo(removed);
  expect(await queue()).toBe('Go Kelp Hello Crab');
});

test('a played episode leaves the queue, whoever marks it, and undo puts it back', async () => {
  const { services, ids, queue, enqueue, change, undo, titles } = await library();
  await enqueue('Hello Go Rust');
  await undo(await change('Go Crab', 'played'));
  expect([await queue(), await titles({ filter: 'played' })]).toEqual(['Hello Go Rust', '']);
  services.db.run("UPDATE episodes SET played_at = ? WHERE title = 'Go'", daysAgo(1));
  expect(await queue()).toBe('Hello Rust');
  await enqueue('Go');
  markEpisodes(services, ids('Go'), true);
  expect(await queue()).toBe('Hello Rust');
});

test('the episodes of an unsubscribed show are in no playlist', async () => {
  const { call, seaId, queue, enqueue, titles } = await library();
  await enqueue('Kelp Go');
  await call('shows.unsubscribe', { showId: seaId });
  expect([await queue(), await titles({ rule: {} })]).toEqual(['Go', 'Rust Go Hello']);
});

test('rules pick, order and limit', async () => {
  const { call, services, seaId, titles, change, ids } = await library();
  await change('Go', 'played');
  await change('Crab', 'favourite');
  services.db.run("UPDATE episodes SET position_seconds = 9 WHERE title IN ('Go', 'Kelp')");
  const { id: playlistId } = await call('playlists.create', { name: 'Ruled', rule: {} });
  for (const [rule, expected] of [
    [{ showIds: [seaId] }, 'Kelp Crab'],
    [{ tags: ['nature'], order: 'oldest' }, 'Crab Kelp'],
    [{ state: 'unplayed', downloaded: true }, 'Rust Hello'],
    [{ state: 'started' }, 'Kelp'],
    [{ state: 'played' }, 'Go'],
    [{ favourite: true }, 'Crab'],
    [{ maxAgeDays: 25 }, 'Rust Kelp'],
    [{ minMinutes: 20, maxMinutes: 30 }, 'Rust Go'],
    [{ order: 'shortest' }, 'Hello Go Rust Crab Kelp'],
    [{ order: 'longest', limit: 3 }, 'Crab Rust Go'],
  ] as [object, string][]) {
    await call('playlists.update', { playlistId, rule });
    expect(await titles({ rule })).toBe(expected);
    expect(playlistEpisodeIds(services.db, playlistId)).toEqual(ids(expected));
  }
  expect(await call('episodes.list', { playlistId, offset: 2, limit: 1 })).toMatchObject({
    total: 3,
    items: [{ title: 'Go' }],
  });
  expect(await titles({ playlistId, offset: 4 })).toBe('');
  expect(await call('playlists.size', { playlistId })).toEqual({ count: 3, seconds: 6600 });
});

test('a device follows a rule', async () => {
  const { call, services, useRules, sync, device, change } = await library();
  const rule = { state: 'unplayed', downloaded: true, limit: 1 } as const;
  const { id } = await call('playlists.create', { name: 'Next', rule });
  await useRules({ playlistIds: [id] });
  const audio = () =>
    filesIn(device)
      .filter((name) => name.endsWith('.mp3'))
      .join();
  await sync();
  expect(audio()).toMatch(/^[^,]*Rust[^,]*$/);
  await change('Rust', 'played');
  await sync();
  expect(audio()).toMatch(/^[^,]*Go[^,]*$/);
  await call('playlists.delete', { playlistId: id });
  expect(playlistEpisodeIds(services.db, id)).toEqual([]);
});

test('invalid playlist changes are refused, and change nothing', async () => {
  const { call, ids, queue } = await library();
  const { id } = await call('playlists.create', { name: 'Run', rule: {} });
  await expect(call('playlists.create', { name: ' run ' })).rejects.toThrow('already a playlist');
  await expect(call('playlists.delete', { playlistId: 'queue' })).rejects.toThrow(
    'The queue cannot',
  );
  await expect(call('playlists.add', { playlistId: id, episodeIds: ids('Go') })).rejects.toThrow(
    'follows a rule',
  );
  await expect(
    call('playlists.update', { playlistId: id, rule: { minMinutes: 9, maxMinutes: 1 } }),
  ).rejects.toThrow('maxMinutes');
  await expect(
    call('playlists.add', { playlistId: 'queue', episodeIds: [...ids('Go'), 'nope'] }),
  ).rejects.toThrow('"nope"');
  expect(await queue()).toBe('');
});

test('M3U names files, under a base path if given, and URLs for the rest', async () => {
  const { call, enqueue, episode, server } = await library();
  await enqueue('Go Kelp');
  const exported = (options) => call('playlists.export', { playlistId: 'queue', ...options });
  const { file } = episode('Go');
  expect((await exported({})).m3u).toBe(
    `#EXTM3U\n#EXTINF:1200,Tech - Go\n${file}\n#EXTINF:-1,Sea - Kelp\n${server.origin}/sea/2.mp3\n`,
  );
  const name = path.basename(file!);
  for (const [basePath, line] of [
    ['/sdcard/', `/sdcard/Tech/${name}`],
    ['/', `/Tech/${name}`],
    ['E:\\Pods', `E:\\Pods\\Tech\\${name}`],
    ['#1', `./#1/Tech/${name}`],
    ['http://nas/pods', `http://nas/pods/Tech/${encodeURIComponent(name)}`],
  ]) {
    const { m3u, leftOut } = await exported({ basePath, downloadedOnly: true });
    expect([m3u.split('\n').slice(2), leftOut]).toEqual([[line, ''], 1]);
  }
});

test('the inbox holds what is new until it is played, queued or dismissed', async () => {
  const { call, server, titles, change, enqueue, undo } = await library();
  const inbox = (query = {}) => titles({ view: 'inbox', ...query });
  expect(await inbox({ tag: 'nature' })).toBe('Kelp');
  const episodes = Array.from({ length: 900 }, (_, at) => ({
    title: `Day${at + 1}`,
    date: daysAgo(900 - at),
  }));
  await call('shows.subscribe', {
    urls: [server.publish({ title: 'Daily', slug: 'daily', episodes })],
  });
  expect(await inbox()).toBe('Day900 Rust Kelp');
  for (const act of [
    () => change('Kelp', 'dismiss'),
    () => change('Kelp', 'played'),
    () => enqueue('Kelp'),
  ]) {
    const done = await act();
    expect(await inbox()).toBe('Day900 Rust');
    await undo(done);
    expect(await inbox()).toBe('Day900 Rust Kelp');
  }
});

test('history has the latest heard first, and undo keeps its dates', async () => {
  const { services, titles, change, undo } = await library();
  const set = (column, days, title) =>
    services.db.run(`UPDATE episodes SET ${column} = ? WHERE title = ?`, daysAgo(days), title);
  set('played_at', 3, 'Rust');
  set('position_at', 2, 'Crab');
  set('played_at', 1, 'Hello');
  const done = await change('Rust Go', 'unplayed');
  expect(done.changed).toBe(1);
  await undo(done);
  expect(await titles({ view: 'history' })).toBe('Hello Crab Rust');
});

test('a run of moves is undone step by step', async () => {
  const { call, ids, queue, enqueue, undo } = await library();
  await enqueue('Hello Go Rust Crab');
  const steps = [];
  for (const [name, direction] of [
    ['Crab', 'up'],
    ['Crab', 'up'],
    ['Hello', 'down'],
    ['Crab', 'down'],
    ['Rust', 'up'],
  ]) {
    const before = await queue();
    const input = { playlistId: 'queue', episodeIds: ids(name), direction };
    steps.unshift({ before, done: await call('playlists.nudge', input) });
  }
  for (const { before, done } of steps) {
    await undo(done);
    expect(await queue()).toBe(before);
  }
});
