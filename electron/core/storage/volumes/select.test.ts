import { expect, test } from 'vitest';
import { parseMountTable } from './mount-table.ts';
import { selectVolumes } from './select.ts';

const table = (...mounts) =>
  parseMountTable(
    mounts
      .map(([path, type, source]) => `36 35 98:0 / ${path} rw shared:1 - ${type} ${source} rw`)
      .join('\n'),
  );
const drive = (flags, ...paths) => ({
  isSystem: false,
  isRemovable: true,
  ...flags,
  mountpoints: paths.map((path) => ({ path, label: 'LABEL' })),
});
const pathsOf = (drives, mounts = []) => selectVolumes(drives, mounts).map(({ path }) => path);

test("drivelist's removable volumes are offered, with their labels", () => {
  const mounts = table(['/media/me/NO\\040NAME', 'vfat', '/dev/sdb1']);
  expect(selectVolumes([drive({}, '/media/me/NO NAME')], mounts)).toEqual([
    { path: '/media/me/NO NAME', label: 'LABEL', source: '/dev/sdb1' },
  ]);
  expect(pathsOf([drive({ isRemovable: false, isUSB: true }, 'E:\\')])).toEqual(['E:\\']);
});

test('FAT and exFAT mounts that drivelist misses are added, in the usual places only', () => {
  const mounts = table(
    ['/mnt/image', 'fuseblk', '/dev/loop0'],
    ['/run/media/me/Y1', 'exfat', '/dev/mapper/x'],
    ['/mnt/backup', 'ext4', '/dev/sdc1'],
    ['/mntx/stick', 'vfat', '/dev/sdd1'],
    ['/boot/efi', 'vfat', '/dev/sda1'],
  );
  expect(pathsOf([], mounts)).toEqual(['/mnt/image', '/run/media/me/Y1']);
});

test.each([
  ['an internal disk', [drive({ isSystem: true }, 'C:\\')], []],
  [
    "a dual-boot machine's other system",
    [drive({ isSystem: true, isRemovable: false }, '/mnt/windows')],
    table(['/mnt/windows', 'fuseblk', '/dev/sda3']),
  ],
  [
    'the card that the machine runs from',
    [drive({}, '/', '/media/boot')],
    table(['/media/boot', 'vfat', '/dev/mmcblk0p1']),
  ],
  [
    'the boot partition mounted twice',
    [],
    table(['/boot/efi', 'vfat', '/dev/sda1'], ['/mnt/efi', 'vfat', '/dev/sda1']),
  ],
  ['a virtual disk', [drive({ isVirtual: true }, '/Volumes/Installer')], []],
])('%s is never offered', (_name, drives, mounts) => expect(pathsOf(drives, mounts)).toEqual([]));
