import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { describeFileSystem } from '../folder/file-system.ts';
import { VolumeDetector } from './detect.ts';
import { ejectVolume } from './eject.ts';

const fixture = (name: string) =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const system = vi.hoisted(() => ({ calls: [], answer: null, drivelist: null, serials: {} }));

vi.mock('drivelist', () => ({
  list: async () =>
    system.drivelist ?? Promise.reject(new Error('Could not locate the bindings file')),
}));
vi.mock('../../platform/jobs/start-program.ts', () => ({
  startingMayBlock: async () => false,
  async startProgram(program, words, { env }) {
    system.calls.push({ program, words, env });
    const [ended, stdout, stderr] = await Promise.resolve()
      .then(() => system.answer(program, words))
      .then(
        (output) => [0, output, ''],
        (error) => [error, '', error.message],
      );
    return { ended, stdout: [stdout], stderr: [stderr] };
  },
}));
vi.mock('node:fs/promises', async (original) => ({
  ...(await original()),
  readFile: async () => fixture('mountinfo.txt'),
}));
vi.mock('./timed-reads.ts', () => ({
  timedReader: () => ({
    stat: async (root) => ({
      dev: await (system.serials[root] ??
        Promise.reject(Object.assign(new Error(), { code: 'ENOENT' }))),
    }),
  }),
}));

const { platform } = process;
afterEach(() => void Object.defineProperty(process, 'platform', { value: platform }));

function detectorOn(value: string, answer, drivelist = null) {
  Object.defineProperty(process, 'platform', { value });
  Object.assign(system, { calls: [], answer, drivelist, serials: { 'E:\\': 0x7a3f19c2 } });
  return new VolumeDetector(() => undefined);
}

const powerShell = () => `\uFEFF${fixture('powershell-drives.txt').trim()}\r\n`;
const diskutil = (_program, [verb, , id]) =>
  verb === 'eject'
    ? ''
    : fixture(verb === 'list' ? 'diskutil-list.plist' : `diskutil-info-${id}.plist`);

test.each([
  ['numbers', powerShell],
  ['names', () => powerShell().replaceAll('"BusType":7', '"BusType":"USB"')],
])(
  'Windows, printing %s: removable drives and fixed USB disks, but not the system disk',
  async (_name, answer) => {
    expect(await detectorOn('win32', answer).list()).toEqual([
      { path: 'E:\\', label: null, source: null, fileSystem: 'fat', serial: '7a3f19c2' },
      { path: 'F:\\', label: "Zoë's 日本", source: null, fileSystem: 'exfat' },
      { path: 'G:\\', label: 'CLIP', source: null, fileSystem: 'fat' },
    ]);
  },
);

test('macOS: sticks and cards, but no system disk, disk image or volume that has just gone', async () => {
  expect(await detectorOn('darwin', diskutil).list()).toMatchObject([
    {
      path: '/Volumes/Zoë & 日本',
      label: 'Zoë & 日本',
      fileSystem: 'fat',
      serial: '5B1C77A0-41D2-3E6F-9A08-2C4D6E8F1A3B',
    },
    { path: '/Volumes/0042', label: '0042', fileSystem: 'exfat' },
  ]);
});

test.each([
  ['a current', (json) => json],
  ['an old', (json) => json.replaceAll('true', '"1"').replaceAll('false', '"0"')],
])(
  'Linux, with %s lsblk: sticks wherever they are mounted, but no system disk or CD',
  async (_name, print) => {
    expect(await detectorOn('linux', () => print(fixture('lsblk.txt'))).list()).toEqual([
      {
        path: '/media/me/CARD',
        label: 'CARD',
        source: '/dev/mmcblk0',
        fileSystem: 'exfat',
        serial: '64E1-A0B7',
      },
      {
        path: '/srv/my player',
        label: 'ZOË Y1',
        source: '/dev/sdb1',
        fileSystem: 'fat',
        serial: '7A3F-19C2',
      },
    ]);
  },
);

test('Linux with no lsblk still has the mount table and blkid', async () => {
  const blkid =
    'ID_FS_LABEL=NO_NAME\nID_FS_LABEL_ENC=NO\\x20NAME\nID_FS_UUID_ENC=64E1-A0B7\nID_FS_TYPE=exfat\n';
  const detector = detectorOn('linux', (program) => (program === 'blkid' ? blkid : 'not found'));
  expect((await detector.list()).at(-1)).toMatchObject({
    path: '/media/me/CARD',
    label: 'NO NAME',
    serial: '64E1-A0B7',
  });
});

test('drivelist chooses where it loads, and one more program fills in what it lacks', async () => {
  const drivelist = [{ isRemovable: true, mountpoints: [{ path: 'G:\\' }] }];
  const [volume, ...others] = await detectorOn('win32', powerShell, drivelist).list();
  expect([volume.label, others]).toEqual(['CLIP', []]);
  expect(await describeFileSystem(volume.path, volume)).toMatchObject({
    maxFileBytes: 2 ** 32 - 1,
    slots: 'listed',
  });
  expect(system.calls).toHaveLength(1);
});

test('a hung network drive is asked once, and a new drive is noticed meanwhile', async () => {
  const drivelist = [];
  const detector = detectorOn('win32', powerShell, drivelist);
  const askNetwork = vi.fn(() => new Promise(() => undefined));
  system.serials = Object.defineProperty({}, 'Z:\\', { get: askNetwork });
  expect(await detector.list()).toEqual([]);

  drivelist.push({ isRemovable: true, mountpoints: [{ path: 'G:\\' }] });
  system.serials['G:\\'] = 1;
  await expect
    .poll(() => (detector.pollDriveLetters(), detector.list()))
    .toMatchObject([{ label: 'CLIP' }]);
  expect(askNetwork).toHaveBeenCalledOnce();
});

test.each([
  ['darwin', diskutil, { program: 'diskutil', words: ['eject', '/Volumes/Zoë & 日本'] }],
  [
    'linux',
    () => fixture('lsblk.txt'),
    { program: 'udisksctl', words: expect.arrayContaining(['/dev/mmcblk0']) },
  ],
  [
    'win32',
    powerShell,
    {
      words: expect.not.arrayContaining([expect.stringContaining('E:')]),
      env: { PODFERRY_VOLUME: 'E:\\' },
    },
  ],
])('on %s, what was found without drivelist can be ejected', async (name, answer, command) => {
  const [volume] = await detectorOn(name, answer).list();
  await ejectVolume(volume, 'Player');
  expect(system.calls.at(-1)).toMatchObject(command);
});
