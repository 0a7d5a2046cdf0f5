import { readFileSync, rmSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { diffOf, stockedLibrary } from '#testing/stocked-library.ts';

const GO = 'Podcasts/Tech/Go.mp3';
const NOTHING = { downloaded: 0, errors: [] };

/** A rule with a number makes `sync.prepare` look at the device's plan too. */
async function pinnedAndSynced(kind: 'episode' | 'show') {
  const library = await stockedLibrary();
  const { call, episode, useRules, sync } = library;
  const deviceId = await useRules({ perShow: 5 });
  const { id, podcastId } = episode('Go');
  const pin = { deviceId, ...(kind === 'show' ? { showIds: [podcastId] } : { episodeIds: [id] }) };
  await call('devices.pin', pin);
  await sync();
  return {
    ...library,
    pin,
    prepare: () => call('sync.prepare', { deviceId }),
    deleteGo: () => call('downloads.deleteFiles', { episodeIds: [id] }),
  };
}

test.each(['episode', 'show'] as const)(
  'a pinned %s keeps its copy when the download is deleted, and fetches nothing',
  async (kind) => {
    const { call, sync, prepare, deleteGo, pin, audioOf, onDevice } = await pinnedAndSynced(kind);
    const audio = audioOf('Go');
    await deleteGo();
    for (let round = 0; round < 2; round += 1) {
      expect(await prepare()).toEqual(NOTHING);
      expect(diffOf(await sync())).toEqual([]);
    }
    expect(readFileSync(onDevice(GO))).toEqual(audio);

    await call('devices.unpin', pin);
    expect(diffOf(await sync())).toEqual([`remove ${GO}`]);
    expect(await prepare()).toEqual(NOTHING);
  },
);

test('a pinned episode whose download vanished stays, and is not fetched', async () => {
  const { call, sync, prepare, episode } = await pinnedAndSynced('episode');
  rmSync(episode('Go').file!);
  await call('upkeep.run', {});
  expect(await prepare()).toEqual(NOTHING);
  expect(diffOf(await sync())).toEqual([]);
});

test('a damaged copy of a pinned episode is fetched and replaced', async () => {
  const { sync, prepare, deleteGo, onDevice } = await pinnedAndSynced('episode');
  await deleteGo();
  truncateSync(onDevice(GO), 0);
  expect(await prepare()).toEqual({ downloaded: 1, errors: [] });
  expect(diffOf(await sync())).toEqual([`update ${GO}`]);
});

test('a show pin lets a deleted episode go once it is played, and does not bring it back', async () => {
  const { call, sync, prepare, deleteGo, markPlayed, episode } = await pinnedAndSynced('show');
  await deleteGo();
  await markPlayed('Go');
  expect(diffOf(await sync())).toEqual([`remove ${GO}`]);
  await call('episodes.mark', { episodeIds: [episode('Go').id], played: false });
  expect(await prepare()).toEqual(NOTHING);
  expect(diffOf(await sync())).toEqual([]);
});

test('the last copy of a pinned episode goes only when the user unsubscribes here', async () => {
  const { call, sync, deleteGo, services, device, episode } = await pinnedAndSynced('episode');
  await deleteGo();
  // As gpodder sync does it.
  services.db.run('UPDATE shows SET subscribed = 0');
  await sync();
  expect(filesIn(device)).toEqual([GO]);
  await call('shows.unsubscribe', { showId: episode('Go').podcastId });
  expect(diffOf(await sync())).toEqual([`remove ${GO}`]);
});

test('a dropped file stays under its name, and no sync waits for it once it is gone', async () => {
  const { call, sync, useRules, device, onDevice } = await stockedLibrary({
    show: { title: 'Empty', episodes: [] },
  });
  const deviceId = await useRules({ perShow: 5 });
  const paths = ['a', 'b'].map((seed) => writeFileIn(tempFolder(), 'Memo.mp3', mp3(seed)));
  await call('devices.pinFiles', { deviceId, paths });
  await sync();
  const names = filesIn(device);
  const episodeIds = await call('episodes.ids', {});
  await call('downloads.deleteFiles', { episodeIds });
  expect(diffOf(await sync())).toEqual([]);
  expect(filesIn(device)).toEqual(names);

  rmSync(onDevice(names[0]!));
  expect(await call('sync.prepare', { deviceId })).toEqual(NOTHING);
  expect(diffOf(await sync())).toEqual([]);
});
