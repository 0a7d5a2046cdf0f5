import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, statSync, watch } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { filesIn } from '#testing/folders.ts';
import { LAUNCHER, test } from './podferry.ts';

test('a sync that is killed in mid-copy is finished by the next one', async ({
  podferry,
  server,
  folder,
}) => {
  const episodes = ['A', 'B', 'C'].map((title) => ({ title, audio: mp3(title, 60_000) }));
  await podferry.run('add', server.publish({ title: 'Show', episodes }));
  await podferry.run('download', '--all');
  const player = path.join(folder, 'player');
  const state = path.join(player, '.podferry');
  mkdirSync(state, { recursive: true });

  const child = spawn(process.execPath, [LAUNCHER, 'sync', player], { env: podferry.env });
  const watcher = watch(state, (_event, name) => {
    if ((statSync(path.join(state, name), { throwIfNoEntry: false })?.size ?? 0) > 100_000)
      child.kill('SIGKILL');
  });
  const [, signal] = await once(child, 'exit');
  watcher.close();
  expect(signal).toBe('SIGKILL');

  const library = await podferry.value('episodes');
  const isWhole = (name: string) =>
    readFileSync(path.join(player, name)).equals(
      readFileSync(library.find(({ title }) => name.endsWith(`${title}.mp3`)).file),
    );
  expect(filesIn(player).filter((name) => !isWhole(name))).toEqual([]);
  expect((await podferry.json('sync', player)).status).toBe(0);
  expect(filesIn(player).map(isWhole)).toEqual([true, true, true]);
  expect(filesIn(state)).toEqual(['identity.json', 'manifest.json']);
});
