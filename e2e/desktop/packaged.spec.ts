import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect } from '@playwright/test';
import { parseFile } from 'music-metadata';
import { filesIn, makeTempFolder, removeFolder, writeFileIn } from '#testing/folders.ts';
import { withMachinePath } from '#testing/programs.ts';
import { skipReason } from '#testing/requirements.ts';
import { desktopSkipReason, test as base } from './fixtures.ts';

const DRIVELIST = 'node_modules/drivelist/build/Release/drivelist.node';

const skip =
  desktopSkipReason() ??
  skipReason(process.platform === 'linux', 'Linux') ??
  skipReason(existsSync(DRIVELIST), 'drivelist, compiled');
base.skip(skip !== null, skip ?? '');

const SYSTEM = `linux-${process.arch}`;
const FFMPEG = `node_modules/@ffmpeg-installer/${SYSTEM}/ffmpeg`;
const [OFF, ON] = Buffer.from('01');

const test = base.extend<object, { unpacked: string }>({
  unpacked: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      // Outside the checkout, where nothing that was left out can be found in node_modules.
      const output = makeTempFolder();
      execFileSync(process.execPath, ['scripts/package.ts', '--dir', '--out', output], {
        env: withMachinePath(),
      });
      await provide(path.join(output, `${SYSTEM.replace('-x64', '')}-unpacked`));
      removeFolder(output);
    },
    { scope: 'worker', timeout: 180_000 },
  ],
  // The package's own executable refuses the inspector, which Playwright needs. With no PATH,
  // the only ffmpeg is the bundled one.
  target: ({ unpacked }, provide) =>
    provide({ app: path.join(unpacked, 'resources/app.asar'), variables: { PATH: '' } }),
});

test('the package holds what is needed and no more, with its fuses set', async ({ unpacked }) => {
  const resources = path.join(unpacked, 'resources');
  const packed = listPackage(path.join(resources, 'app.asar'), { isPack: false });
  const namesIn = (folder: string) =>
    packed.filter((file) => path.dirname(file) === folder).map((file) => path.basename(file));
  expect(namesIn('/').sort()).toEqual(['dist', 'node_modules', 'package.json', 'resources']);
  expect(namesIn('/dist')).not.toContain('cli.cjs');
  expect(packed.filter((file) => /\.(md|map|ts|[ch](pp)?|gyp)$|~$/.test(file))).toEqual([]);
  expect(filesIn(path.join(resources, 'app.asar.unpacked'))).toEqual([
    FFMPEG,
    `node_modules/better-sqlite3/prebuilds/${SYSTEM}.node`,
    DRIVELIST,
  ]);

  const notices = readFileSync(path.join(resources, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  const unbundled = namesIn('/node_modules').map((name) => name.replace(/^@.*/, '$&/ffmpeg'));
  for (const name of [...unbundled, 'openpgp', 'undici', 'react-dom', 'wavesurfer.js'])
    expect(notices).toContain(`=\n${name} `);
  expect(notices).not.toContain('=\nvitest ');
  expect(readFileSync(path.join(resources, 'LICENSE'), 'utf8')).toContain('MIT License');

  expect(await getCurrentFuseWire(path.join(unpacked, 'podferry-desktop'))).toMatchObject({
    [FuseV1Options.RunAsNode]: OFF,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: OFF,
    [FuseV1Options.EnableNodeCliInspectArguments]: OFF,
    [FuseV1Options.OnlyLoadAppFromAsar]: ON,
    [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: ON,
  });
});

test('from app.asar: subscribe, download, convert with the bundled ffmpeg, sync and speak', async ({
  desktop,
  server,
  folder,
  unpacked,
}) => {
  const player = path.dirname(writeFileIn(folder, 'Player/mine.txt', 'mine'));
  const profile = { name: 'Wave', filename_template: '{title}.{ext}', accepted_formats: ['wav'] };
  writeFileIn(desktop.home, 'config.json', JSON.stringify({ device_profiles: [profile] }));
  const podferry = await desktop.launch();
  const app = await podferry.window();

  await app.subscribe(server.publish({ title: 'Harbour', episodes: [{ title: 'Tides' }] }));
  await app.episodes.download('Tides');
  await podferry.electron.evaluate(({ dialog }, chosen) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
  }, player);
  await podferry.chooseInMenuBar('Add a Folder as a Device…');
  await app.openDevice('Player');
  await app.device.useProfile('Wave');
  await expect(app.device.row('Tides.wav')).toBeVisible();
  await app.device.sync('1 added');

  expect(filesIn(player)).toEqual(['Podcasts/Tides.wav', 'mine.txt']);
  const { format } = await parseFile(path.join(player, 'Podcasts/Tides.wav'));
  expect(format.codec).toBe('PCM');
  expect(format.duration).toBeGreaterThan(0);
  const ffmpeg = await app.page.evaluate(() => window.podferry.dispatch('processing.ffmpeg', {}));
  expect(ffmpeg.value.path).toBe(path.join(unpacked, 'resources/app.asar.unpacked', FFMPEG));

  await app.device.editProfile();
  await app.profiles.editor.getByRole('radio', { name: 'Voice' }).click();
  await app.press('Listen');
  await expect(app.profiles.editor).toContainText('Spoken by Podferry’s English voice.');

  // A drivelist that does not load is only logged, so it is asked directly.
  const list = await podferry.electron.evaluate(({ app }) => {
    const { createRequire } = process.mainModule.require('node:module');
    return typeof createRequire(`${app.getAppPath()}/`)('drivelist').list;
  });
  expect(list).toBe('function');
});
