import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { filesIn, makeTempFolder, removeFolder, writeFileIn } from '#testing/folders.ts';
import { test as base } from '../cli/podferry.ts';

const PROJECT = path.resolve(import.meta.dirname, '../..');

/** `npm run` puts the project's own Node first, which a user does not have. */
const PATH = process.env.PATH.split(path.delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(path.delimiter);
const environmentIn = (folder: string) => ({
  cwd: folder,
  env: { ...process.env, PATH, PODFERRY_HOME: path.join(folder, 'home') },
});
const run = async (folder: string, program: string, ...words: string[]) =>
  (await promisify(execFile)(program, words, environmentIn(folder))).stdout.trim();

const test = base.extend<object, { source: string }>({
  source: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      console.log(`Installing on Node ${await run(PROJECT, 'node', '--version')}`);
      if (process.env.PODFERRY_INSTALL_FROM) return provide(process.env.PODFERRY_INSTALL_FROM);
      const folder = makeTempFolder();
      await run(PROJECT, 'npm', 'pack', '--pack-destination', folder);
      await provide(path.join(folder, readdirSync(folder)[0]));
      removeFolder(folder);
    },
    { scope: 'worker' },
  ],
});

for (const { way, flags, bin, root } of [
  { way: 'in a project', flags: [], bin: 'node_modules/.bin', root: 'node_modules' },
  { way: 'globally', flags: ['--global', '--prefix', '.'], bin: 'bin', root: 'lib/node_modules' },
]) {
  test(`installed ${way}, podferry subscribes, downloads, syncs and serves`, async ({
    source,
    folder,
    server,
  }) => {
    writeFileIn(folder, 'package.json', '{}');
    await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', ...flags, source);
    const installed = path.join(folder, root, 'podferry');
    expect(readdirSync(installed)).toContain('LICENSE');
    expect(readdirSync(installed)).not.toContain('electron');
    const notices = readFileSync(path.join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    expect(notices).toContain('=\nopenpgp ');

    const program = path.join(folder, bin, 'podferry');
    const podferry = async (...words: string[]) =>
      JSON.parse(await run(folder, program, ...words, '--json'));
    await podferry('add', server.publish({ title: 'Harbour', episodes: [{ title: 'Tides' }] }));
    expect(await podferry('download', '--all')).toEqual({ downloaded: 1, errors: [] });
    const [episode] = await podferry('episodes', 'Harbour');
    const player = path.dirname(writeFileIn(folder, 'player/mine.txt', 'mine'));
    const { actions } = await podferry('sync', player);
    expect(filesIn(player)).toEqual([actions[0].path, 'mine.txt']);
    expect(readFileSync(path.join(player, actions[0].path))).toEqual(readFileSync(episode.file));

    const serving = spawn(program, ['serve', '--json'], environmentIn(folder));
    const exit = once(serving, 'exit');
    try {
      const { url } = JSON.parse(String(await Promise.race([once(serving.stdout, 'data'), exit])));
      const page = await (await fetch(url)).text();
      const script = await fetch(new URL(/<script[^>]* src="(.+?)"/.exec(page)[1], url));
      expect(await script.text()).toContain('Add a show');
      const audio = await fetch(new URL(`media/audio/${episode.id}`, url));
      expect(Buffer.from(await audio.arrayBuffer())).toEqual(readFileSync(episode.file));
    } finally {
      serving.kill();
    }
    expect(await exit).toEqual([0, null]);
  });
}
