import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { parseFile } from 'music-metadata';
import { filesIn, makeTempFolder, removeFolder, writeFileIn } from '#testing/folders.ts';
import { PROJECT, terminalIn, test as base, USUAL_PATH } from './fixtures.ts';

const test = base.extend<object, { source: string }>({
  source: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const { run } = terminalIn(PROJECT);
      console.log(`Installing on Node ${await run('node', '--version')}`);
      if (process.env.PODFERRY_INSTALL_FROM) return provide(process.env.PODFERRY_INSTALL_FROM);
      const folder = makeTempFolder();
      await run('npm', 'pack', '--pack-destination', folder);
      await provide(path.join(folder, readdirSync(folder)[0]));
      removeFolder(folder);
    },
    { scope: 'worker' },
  ],
});

const LOCAL = { flags: [], bin: 'node_modules/.bin', root: 'node_modules' };
const GLOBAL = { flags: ['--global', '--prefix', '.'], bin: 'bin', root: 'lib/node_modules' };

for (const { way, flags, bin, root, isBare = false } of [
  { way: 'in a project', ...LOCAL },
  { way: 'globally', ...GLOBAL },
  { way: 'globally by npm 10 with no compiler', ...GLOBAL, isBare: true },
]) {
  test(`installed ${way}, podferry subscribes, downloads, syncs and serves`, async ({
    source,
    folder,
    server,
    barePath,
  }) => {
    const { run, options } = terminalIn(folder, isBare ? barePath : USUAL_PATH);
    writeFileIn(folder, 'package.json', '{}');
    await run('npm', 'install', '--prefer-offline', '--no-audit', ...flags, source);
    const installed = path.join(folder, root, 'podferry');
    expect(readdirSync(installed)).toContain('LICENSE');
    expect(readdirSync(installed)).not.toContain('electron');
    const notices = readFileSync(path.join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    expect(notices).toContain('=\nopenpgp ');

    const program = path.join(folder, bin, 'podferry');
    const podferry = async (...words: string[]) =>
      JSON.parse(await run(program, ...words, '--json'));
    await podferry('add', server.publish({ title: 'Harbour', episodes: [{ title: 'Tides' }] }));
    expect(await podferry('download', '--all')).toEqual({ downloaded: 1, errors: [] });
    const [episode] = await podferry('episodes', 'Harbour');
    const player = path.dirname(writeFileIn(folder, 'player/mine.txt', 'mine'));
    const { actions } = await podferry('sync', player);
    expect(filesIn(player)).toEqual([actions[0].path, 'mine.txt']);
    expect(readFileSync(path.join(player, actions[0].path))).toEqual(readFileSync(episode.file));

    const profile = { name: 'Spoken', filename_template: '{title}', announce: true };
    await podferry('profile', 'add', writeFileIn(folder, 'spoken.json', JSON.stringify(profile)));
    const swimmer = path.dirname(writeFileIn(folder, 'swimmer/mine.txt', 'mine'));
    await podferry('sync', swimmer, '--profile', 'Spoken');
    const spoken = await parseFile(path.join(swimmer, 'Podcasts/Tides.mp3'));
    const plain = await parseFile(episode.file);
    expect(spoken.format.duration - plain.format.duration).toBeGreaterThan(1);

    const serving = spawn(program, ['serve', '--json'], options);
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
