import { existsSync, mkdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { test } from './podferry.ts';

test('a player is set up, filled, heard while away and filled again', async ({
  podferry,
  server,
  folder,
}) => {
  const { run, value, json } = podferry;
  const episodes = ['One', 'Two', 'Three', 'Four'].map((title) => ({ title }));
  const [player, away] = [path.join(folder, 'player'), path.join(folder, 'away')];
  mkdirSync(player);
  await run('add', server.publish({ title: 'Serial', episodes }));
  expect(await value('show', 'set', 'Serial', '--tag', 'swim')).toMatchObject({ tags: ['swim'] });
  const flags = '--name Swim --tag swim --per-show 2 --pick oldest'.split(' ');
  expect(await value('device', 'set', 'player', ...flags)).toMatchObject({
    label: 'Swim',
    rules: { perShow: 2 },
  });
  expect((await run('sync', 'Swim', '--dry-run')).stdout).toMatch(
    /One.*\n.*Two.*\n2 to download and add;/,
  );
  expect(server.requestsFor('/show/1.mp3')).toEqual([]);
  await run('sync', 'player');

  renameSync(player, away);
  const contents = await value('device', 'contents', 'player');
  expect(contents).toMatchObject([
    { title: 'One', podcastTitle: 'Serial', played: false },
    { title: 'Two' },
  ]);
  expect(existsSync(path.join(away, contents[0].paths[0]))).toBe(true);
  expect(await value('device', 'heard', 'Swim', '--through', contents[1].episodeId)).toEqual({
    marked: 2,
  });
  expect(await json('device', 'eject', 'Swim')).toMatchObject({
    status: 1,
    value: { error: { code: 'device-gone' } },
  });

  renameSync(away, player);
  expect((await run('sync', 'Swim')).stdout).toContain('2 added, 2 removed');
});
