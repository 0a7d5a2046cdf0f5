import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { filesIn } from '#testing/folders.ts';
import { gpodderServer } from '#testing/gpodder-server.ts';
import { LAUNCHER, test } from './podferry.ts';

const showOf = (titles: string) => ({
  title: 'Show',
  episodes: [...titles].map((title) => ({ title })),
});

test('with no window, serve refreshes, keeps up, hears the phone and syncs a player', async ({
  podferry,
  server,
  folder,
}) => {
  const [home, player, away] = ['home', 'player', 'away'].map((name) => path.join(folder, name));
  const held = () => filesIn(path.join(home, 'downloads'));
  await podferry.run('add', server.publish(showOf('AB')));
  await podferry.run('download', '--all');
  mkdirSync(player);
  await podferry.run('sync', player);
  renameSync(player, away);
  writeFileSync(path.join(home, 'config.json'), '{"upkeep": {"auto_download": true, "keep": 2}}');
  server.publish(showOf('ABC'));
  await podferry.run('refresh');
  expect((await podferry.value('upkeep', '--dry-run')).actions).toMatchObject([
    { kind: 'download', title: 'C' },
    { kind: 'delete', title: 'A' },
  ]);
  expect(held()).toEqual(['Show/A.mp3', 'Show/B.mp3']);

  const remote = gpodderServer(server, 'gpodder');
  Object.assign(podferry.env, { PODFERRY_GPODDER_PASSWORD: 'sesame' });
  await podferry.run('gpodder', 'login', 'ann', '--url', server.origin, '--device', 'desk');
  expect(await podferry.value('gpodder', 'sync')).toMatchObject({ sent: 1 });
  server.publish(showOf('ABCD'));
  new Sqlite(path.join(home, 'library.db'))
    .exec('UPDATE shows SET next_refresh_at = NULL; UPDATE devices SET auto_sync = 1')
    .close();

  const serving = spawn(process.execPath, [LAUNCHER, 'serve'], { env: podferry.env });
  const exited = once(serving, 'exit');
  try {
    const patiently = { timeout: 20_000, intervals: [200] };
    await expect.poll(held, patiently).toEqual(['Show/C.mp3', 'Show/D.mp3']);
    remote.hear(1, 1800);
    renameSync(away, player);
    await expect
      .poll(() => filesIn(player), patiently)
      .toEqual([...'BCD'].map((title) => `Podcasts/Show/${title}.mp3`));
  } finally {
    serving.kill('SIGINT');
    await exited;
  }
});
