import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { openTestSession } from '#testing/session.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { Database } from '../../platform/db/database.ts';
import { MIGRATIONS } from '../../platform/db/migrations/index.ts';
import { offeredBackup } from './handlers.ts';

async function open(home: string) {
  const session = await openTestSession(home);
  return {
    ...session,
    async backUp() {
      const { address } = (await session.call('backup.create', {}))!;
      return Buffer.from(await (await session.serve(address!, new Headers())).arrayBuffer());
    },
    restore(bytes: Buffer) {
      const folder = tempFolder();
      writeFileIn(folder, 'backup', bytes);
      return session.call('backup.restore', { path: path.join(folder, 'backup') });
    },
    played: async () =>
      (await session.call('episodes.list', {})).items.flatMap((each) =>
        each.played ? each.title : [],
      ),
  };
}

test('a restore brings back marks and settings, keeps the files, and can be undone', async () => {
  const { home, markPlayed, episode, call: outside } = await stockedLibrary();
  const { call, backUp, restore, played } = await open(home);
  await markPlayed('Go');
  await call('downloads.deleteFiles', { episodeIds: [episode('Rust').id] });
  await call('settings.update', { theme: 'dark' });
  const showId = episode('Go').podcastId;
  await call('processing.setShowEdits', { showId, skipStartSeconds: 25 });
  const backup = await backUp();
  await call('processing.setShowEdits', { showId, skipStartSeconds: 0 });
  await call('downloads.fetch', { choice: 'all' });
  await markPlayed('Hello');
  await call('settings.update', { theme: 'light' });

  const { keptAside } = await restore(backup);
  expect(await played()).toEqual(['Go']);
  expect(await call('processing.showEdits', { showId })).toMatchObject({ skipStartSeconds: 25 });
  expect(await call('settings.get', {})).toMatchObject({ theme: 'dark' });
  expect(await outside('shows.list', {})).toMatchObject([{ unplayedCount: 2, downloadedCount: 3 }]);
  await restore(readFileSync(keptAside));
  expect(await played()).toEqual(['Go', 'Hello']);
});

test('a backup holds no secret and no command, and works on another computer', async () => {
  const { home, episode, call } = await stockedLibrary();
  const login = { headers: { 'x-key': 'hush-hush' } };
  await call('shows.configure', { showId: episode('Go').podcastId, login });
  await call('settings.update', { file_command: ['hush-hush'] });
  const content = gunzipSync(await (await open(home)).backUp());
  expect(content.includes('hush-hush')).toBe(false);
  const other = await open(tempFolder());
  await other.restore(content);
  expect(await other.call('shows.list', {})).toMatchObject([{ title: 'Tech', episodeCount: 3 }]);
});

test('restored rules delete nothing until upkeep is run by hand', async () => {
  const { home, services, call: outside } = await stockedLibrary();
  await outside('settings.update', { upkeep: { keep: 1 } });
  await outside('backup.create', {});
  await outside('settings.update', { upkeep: {} });
  const { call, restore } = await open(home);
  await restore(readFileSync(offeredBackup(services)));
  await call('upkeep.tidy', {});
  expect(filesIn(path.join(home, 'downloads'))).toHaveLength(3);
  expect((await call('upkeep.status', {})).warnings).toEqual([expect.stringContaining('restored')]);
  expect((await call('upkeep.run', {})).actions).toHaveLength(2);
});

function libraryWith(migrations: readonly string[]) {
  const file = path.join(tempFolder(), 'library.db');
  const db = new Database(file, migrations);
  db.open();
  db.close();
  return gzipSync(readFileSync(file));
}

test('damaged, foreign and newer files are refused, and an older one is upgraded', async () => {
  const { home } = await stockedLibrary();
  const { call, backUp, restore } = await open(home);
  const good = await backUp();
  const flipped = Buffer.from(good);
  flipped[good.length >> 1] ^= 1;
  const bare = gunzipSync(good);
  const cut = [good.subarray(0, -20), bare.subarray(0, bare.length / 2), Buffer.alloc(0)];
  const foreign = [Buffer.from('<opml/>'), gzipSync('text'), libraryWith(['CREATE TABLE t (a)'])];
  for (const bytes of [flipped, ...cut, ...foreign])
    await expect(restore(bytes)).rejects.toThrow('damaged, or is not a Podferry backup');
  await expect(restore(libraryWith([...MIGRATIONS, '']))).rejects.toMatchObject({
    code: 'newer-format',
  });
  expect(await call('shows.list', {})).toHaveLength(1);
  expect(existsSync(path.join(home, 'backups'))).toBe(false);
  await restore(libraryWith(MIGRATIONS.slice(0, 2)));
  expect(await call('shows.list', {})).toEqual([]);
});
