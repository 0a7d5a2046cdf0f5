import { appendFileSync, mkdirSync, renameSync, rmdirSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp } from '#testing/core.ts';
import { filesIn } from '#testing/folders.ts';
import { diffOf, stockedLibrary, TECH_SHOW } from '#testing/stocked-library.ts';
import { userDisk } from '../../platform/files/user-disk.ts';

async function library(show = TECH_SHOW) {
  const stocked = await stockedLibrary({ show });
  const { call, home, server } = stocked;
  const folder = path.join(home, 'downloads');
  return {
    ...stocked,
    folder,
    downloaded: () => filesIn(folder).map((name) => path.parse(name).name),
    useDefaults: (upkeep, others = {}) => call('settings.update', { upkeep, ...others }),
    run: async (channel: 'upkeep.run' | 'upkeep.plan' = 'upkeep.run') =>
      (await call(channel, {})).actions.map(({ kind, title }) => `${kind} ${title}`),
    async release(...titles: string[]) {
      const episodes = [...show.episodes, ...titles.map((title) => ({ title }))];
      server.publish({ ...show, episodes });
      await call('shows.refresh', {});
    },
  };
}

const showOf = (titles: string, frames?: number) => ({
  title: 'Show',
  episodes: [...titles].map((title) => ({ title, audio: mp3(title, frames) })),
});

test('out of the box nothing is downloaded or deleted', async () => {
  const { run, release, markPlayed, downloaded } = await library();
  await release('Zig');
  await markPlayed('Go');
  expect(await run()).toEqual([]);
  expect(downloaded()).toEqual(['Go', 'Hello', 'Rust']);
});

test("filters go by title and length, and a show's rules override the defaults", async () => {
  const { run, release, useDefaults, call, episode, downloaded } = await library();
  await release('Café 1', 'Cafe trailer', 'Tea', 'CAFE 2', 'Cafe long');
  await useDefaults({ auto_download: true, title_has: ['cafe'], max_minutes: 1 });
  expect(await run()).toEqual([]);
  const rules = { title_lacks: ['Trailer'], min_minutes: 33.5, max_minutes: 36 };
  await call('upkeep.setRules', { showId: episode('Go').podcastId, rules });
  expect(await run('upkeep.plan')).toEqual(['download CAFE 2']);
  expect(downloaded()).toHaveLength(3);
  expect(await call('downloads.fetch', {})).toEqual({ downloaded: 1, errors: [] });
  expect(downloaded()).toContain('CAFE 2');
});

test('the oldest episode is deleted only after the new one has arrived, and is not fetched again', async () => {
  const { run, release, useDefaults, downloaded, server, call } = await library();
  await useDefaults({ auto_download: true, keep: 3 });
  await release('Zig');
  server.route('/show/4.mp3', (_request, response) => response.writeHead(404).end());
  expect((await call('upkeep.run', {})).errors).toMatchObject([{ title: 'Zig' }]);
  expect(downloaded()).toEqual(['Go', 'Hello', 'Rust']);
  await release('Zig');
  await useDefaults({ keep: 1 });
  await call('downloads.fetch', {});
  await run();
  await useDefaults({ auto_download: true });
  expect(await run()).toEqual([]);
  expect(await call('downloads.fetch', {})).toMatchObject({ downloaded: 0 });
  expect(downloaded()).toEqual(['Zig']);
});

test('skipping new episodes deletes nothing, until a played episode makes room', async () => {
  const { run, release, useDefaults, markPlayed } = await library();
  await useDefaults({ auto_download: true, keep: 2, when_full: 'skip-new', delete_played: true });
  await release('Zig', 'Odin');
  expect(await run()).toEqual([]);
  await markPlayed('Hello', 'Go');
  expect(await run()).toEqual(['delete Go', 'delete Hello', 'download Odin']);
});

test('favourite, queued, pinned, gone, edited and current episodes are spared', async () => {
  const { run, useDefaults, downloaded, services, episode, call, useRules } = await library(
    showOf('ABCDEFG'),
  );
  const { db } = services;
  db.run("UPDATE episodes SET favourite = 1 WHERE title = 'A'");
  db.run(
    "INSERT INTO playlist_episodes (playlist_id, episode_id, place) VALUES ('queue', ?, 0)",
    episode('B').id,
  );
  db.run(
    'INSERT INTO episode_pins (device_id, episode_id) VALUES (?, ?)',
    await useRules({}),
    episode('C').id,
  );
  db.run("UPDATE episodes SET listing = 'gone' WHERE title = 'D'");
  appendFileSync(episode('E').file!, 'mine');
  db.run(
    "UPDATE episodes SET position_seconds = 9, position_at = ? WHERE title = 'F'",
    new Date().toISOString(),
  );
  await useDefaults({ delete_after_days: 7 });
  expect(await run()).toEqual([]);
  db.run("UPDATE episode_upkeep SET downloaded_at = '2020-01-01T00:00:00.000Z'");
  expect(await run()).toEqual(['delete G']);
  db.run('UPDATE shows SET url = NULL');
  db.run('UPDATE episodes SET favourite = 0');
  await call('upkeep.run', {});
  expect(downloaded().join('')).toBe('ABCDEF');
});

test('a disk budget deletes played episodes first, and leaves the player as it is', async () => {
  const { run, useDefaults, sync, markPlayed, useRules, call } = await library(
    showOf('ABCD', 1000),
  );
  const deviceId = await useRules({ perShow: 4 });
  await useDefaults({}, { disk_budget_mb: 1 });
  expect(await run(), 'the player has yet to get them').toEqual([]);
  await sync();
  await markPlayed('D');
  expect(await run()).toEqual(['delete A', 'delete D']);
  expect(await call('sync.prepare', { deviceId })).toMatchObject({ downloaded: 0 });
  expect(diffOf(await sync())).toEqual(['remove Podcasts/Show/D.mp3']);
  await markPlayed('A');
  expect(diffOf(await sync())).toEqual(['remove Podcasts/Show/A.mp3']);
});

test('a vanished file is noticed and can return, but files on an unplugged disk do not count as vanished', async () => {
  const { run, folder, episode, call, home, useDefaults, sync } = await library();
  await sync();
  await useDefaults({ auto_download: true });
  const away = path.join(home, 'away');
  renameSync(folder, away);
  expect(await run()).toEqual([]);
  mkdirSync(folder);
  expect(await call('upkeep.run', {})).toMatchObject({
    actions: [],
    warnings: [expect.any(String)],
  });
  rmdirSync(folder);
  renameSync(away, folder);

  const { id, file } = episode('Rust');
  renameSync(file!, away);
  expect(await run()).toEqual(['vanished Rust']);
  expect(await call('episodes.get', { episodeId: id })).toMatchObject({ file: null });
  expect(diffOf(await sync())).toEqual([]);
  renameSync(away, file!);
  expect(await run()).toEqual(['returned Rust']);
  expect(await call('episodes.get', { episodeId: id })).toMatchObject({ file });
});

test('in the background, a cancelled download is not restarted and a just-played episode is kept', async () => {
  const { useDefaults, release, home, downloaded, call, markPlayed } = await library();
  await useDefaults({ auto_download: true, delete_played: true });
  await release('Zig', 'Odin');
  await markPlayed('Go');
  const [odin] = (await call('episodes.list', {})).items;
  await call('downloads.cancel', { episodeIds: [odin.id] });
  const resident = openTestApp({ home, resident: true });
  await expect.poll(downloaded, { timeout: 15_000 }).toContain('Zig');
  await expect.poll(() => resident.call('downloads.list', {})).toEqual([]);
  // The staging file is removed just after the download leaves the list.
  await expect.poll(downloaded).toEqual(['Go', 'Hello', 'Rust', 'Zig']);
});

test('an episode that becomes a favourite while the disk is being read is spared', async () => {
  const { call, useDefaults, services, episode } = await library();
  await useDefaults({ keep: 1 });
  const { stat } = userDisk;
  const spy = vi.spyOn(userDisk, 'stat').mockImplementation((file) => {
    if (file === episode('Go').file)
      services.db.run("UPDATE episodes SET favourite = 1 WHERE title = 'Go'");
    return stat(file);
  });
  onTestFinished(() => spy.mockRestore());
  const { actions } = await call('upkeep.tidy', {});
  expect(actions).toMatchObject([{ kind: 'delete', title: 'Hello' }]);
});
