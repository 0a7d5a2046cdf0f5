import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { signalsSkipReason } from '#testing/requirements.ts';
import { skipFor } from '../support/skip.ts';
import { LAUNCHER, test } from './podferry.ts';

const SHOW = {
  title: 'My Tech Podcast',
  episodes: [
    { title: 'Episode about Go', number: 6 },
    { title: 'Episode about Rust', number: 7 },
  ],
};

test('subscribe, download, sync, rename and remove', async ({ podferry, server, folder }) => {
  const { value, run } = podferry;
  const url = server.publish(SHOW);
  const player = path.join(folder, 'player');
  mkdirSync(player);

  const shows = await value('add', url);
  expect(shows).toMatchObject([
    { id: expect.any(String), title: SHOW.title, url, episodeCount: 2, error: null },
  ]);
  expect(await value('list')).toEqual(shows);
  expect(await value('refresh', shows[0].id)).toEqual({ newEpisodes: 0, errors: [] });
  expect(await value('download', url)).toEqual({ downloaded: 1, errors: [] });
  expect(await value('download', '--all')).toEqual({ downloaded: 1, errors: [] });
  const [rust, go] = await value('episodes', SHOW.title);
  expect(rust).toEqual({
    id: expect.stringMatching(/^[0-9a-f-]{36}$/),
    podcastId: shows[0].id,
    guid: 'show-2',
    favourite: false,
    positionSeconds: null,
    title: 'Episode about Rust',
    publishedAt: '2026-05-02T12:00:00.000Z',
    enclosureUrl: `${server.origin}/show/2.mp3`,
    // Measured; the feed says 1860.
    durationSeconds: 1.045,
    played: false,
    file: path.join(folder, 'home', 'downloads', SHOW.title, 'Episode about Rust.mp3'),
  });
  expect(await value('search', 'about', 'rust')).toEqual([rust]);

  const onPlayer = 'Podcasts/My Tech Podcast/007 - Episode about Rust.mp3';
  const dryRun = await value('sync', 'player', '--profile', 'Innioasis Y1', '--dry-run');
  expect(dryRun.actions[1]).toEqual({
    kind: 'add',
    path: onPlayer,
    from: null,
    episodeId: rust.id,
    reason: 'new, unplayed',
  });
  expect(filesIn(player, { hidden: true })).toEqual([]);
  expect(await value('sync', 'player', '--profile', 'Innioasis Y1')).toEqual(dryRun);
  expect(readFileSync(path.join(player, onPlayer))).toEqual(readFileSync(rust.file));
  expect(await value('devices')).toContainEqual(
    expect.objectContaining({ path: player, label: 'player', profile: 'Innioasis Y1' }),
  );

  writeFileIn(folder, 'y1.json', '{"name": "Innioasis Y1", "filename_template": "{title}.{ext}"}');
  await run('profile', 'add', 'y1.json');
  await run('mark', go.id, '--played');
  expect((await run('sync', 'player')).stdout.split('\n')).toEqual([
    `~ ${onPlayer} -> Podcasts/Episode about Rust.mp3  (template changed)`,
    expect.stringMatching(
      /^- Podcasts\/My Tech Podcast\/006 - Episode about Go.mp3 {2}\(played on/,
    ),
    '1 renamed, 1 removed; 0 unchanged.',
    '',
  ]);

  await run('remove', SHOW.title, '--delete-files');
  expect(await value('list')).toEqual([]);
  expect(filesIn(path.join(folder, 'home', 'downloads'))).toEqual([]);
});

test('profiles are switched, cleared and removed', async ({ podferry: { run, value }, folder }) => {
  const active = async () =>
    (await value('profile', 'list')).filter((each) => each.active).map(({ name }) => name);
  writeFileIn(
    folder,
    'config.json',
    '{"device_profiles": [{"name": "Car", "filename_template": "{title}"}]}',
  );
  await run('profile', 'add', 'config.json');
  await run('profile', 'use', 'Car');
  expect(await active()).toEqual(['Car']);
  expect(await value('profile', 'list', '--home', 'other')).not.toContainEqual(
    expect.objectContaining({ name: 'Car' }),
  );
  await run('profile', 'use');
  expect(await active()).toEqual([]);
  await run('profile', 'remove', 'Car');
  expect(await run('profile', 'use', 'Car')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"Innioasis Y1"'),
  });
});

test('exit codes tell failure, in whole or part, from wrong usage', async ({
  podferry: { json, run },
  server,
}) => {
  const dead = `${server.origin}/gone`;
  expect(await json('add', dead)).toEqual({
    status: 1,
    value: { error: { code: 'http', message: expect.stringContaining('404') } },
  });
  expect(await json('add', dead, server.publish(SHOW))).toMatchObject({
    status: 1,
    value: [{ title: SHOW.title }],
  });
  expect(await json('episodes', 'nobody')).toMatchObject({
    status: 1,
    value: { error: { code: 'not-found' } },
  });
  for (const words of [
    ['nonsense'],
    ['sync'],
    ['mark', 'x'],
    ['download', '--latest', '0'],
    ['download', '--latest', '1', '--all'],
  ]) {
    expect(await json(...words)).toMatchObject({
      status: 2,
      value: { error: { code: 'invalid-input' } },
    });
  }
  expect(await run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('sync') });
});

test("a feed's text cannot steer the terminal", async ({ podferry: { run }, server }) => {
  const { stdout } = await run(
    'add',
    server.publish({ title: 'Red\u009b31m\u202e show', episodes: [] }),
  );
  expect(stdout).toContain('Red');
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
});

test('Ctrl-C stops a job', async ({ podferry, server }) => {
  skipFor(signalsSkipReason());
  const url = server.route('/stalls', () => child.kill('SIGINT'));
  const child = spawn(process.execPath, [LAUNCHER, 'add', url, '--json'], { env: podferry.env });
  const [[output], [status]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
  expect([status, JSON.parse(String(output)).error.code]).toEqual([1, 'cancelled']);
});

test('names in the wrong order are renamed only on request', async ({
  podferry,
  server,
  folder,
}) => {
  const { value, run } = podferry;
  const publish = (...days: number[]) =>
    server.publish({
      title: 'Tides',
      episodes: days.map((day, at) => ({ title: ['Ebb', 'Flood'][at], date: `2026-05-0${day}` })),
    });
  mkdirSync(path.join(folder, 'player'));
  await run('add', publish(1, 2));
  await run('download', '--all');
  await run('sync', 'player', '--profile', 'Innioasis Y1');
  publish(3, 2);
  await run('refresh');
  expect((await run('sync', 'player')).stdout).toContain('--accept-names renames 2 files');
  expect(await value('sync', 'player', '--accept-names')).toMatchObject({
    actions: [
      { kind: 'rename', path: 'Podcasts/Tides/001 - Flood.mp3' },
      { kind: 'rename', path: 'Podcasts/Tides/002 - Ebb.mp3' },
    ],
  });
});
