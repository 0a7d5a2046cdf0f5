import { z } from 'zod';
import type { Mount } from './mount-table.ts';
import { ask } from './run.ts';
import { isSystemPath, type Drive, type VolumeDetails } from './select.ts';

const COLUMNS = 'NAME,TYPE,RM,HOTPLUG,TRAN,FSTYPE,LABEL,UUID,MOUNTPOINT';

/** util-linux before 2.33 prints "1" and "0". */
const flag = z.unknown().transform((value) => value === true || value === '1');
const text = z.string().nullish();
const deviceSchema = z.object({
  name: z.string(),
  type: text,
  rm: flag,
  hotplug: flag,
  tran: text,
  fstype: text,
  label: text,
  uuid: text,
  mountpoint: text,
  get children() {
    return z.array(deviceSchema).optional();
  },
});
type BlockDevice = z.infer<typeof deviceSchema>;

const withChildren = (device: BlockDevice): BlockDevice[] => [
  device,
  ...(device.children ?? []).flatMap(withChildren),
];

export async function linuxDrives(mounts: readonly Mount[]): Promise<Drive[]> {
  const json = await ask('lsblk', ['--json', '--paths', '--output', COLUMNS], {
    LC_ALL: 'C.UTF-8',
  });
  const { blockdevices } = z
    .object({ blockdevices: z.array(deviceSchema) })
    .parse(JSON.parse(json));
  return blockdevices.map((disk) => {
    const parts = withChildren(disk);
    const isVirtual = disk.type !== 'disk';
    const isRemovable = disk.rm || disk.hotplug;
    const isUSB = disk.tran === 'usb';
    const isCard = disk.name.startsWith('/dev/mmcblk');
    // lsblk gives one mount point for each partition, and with btrfs that may not be `/`.
    const runsSystem = mounts.some(
      ({ path, source }) => isSystemPath(path) && parts.some(({ name }) => name === source),
    );
    return {
      isSystem: runsSystem || !(isVirtual || isRemovable || isUSB || isCard),
      isRemovable,
      isVirtual,
      isUSB,
      isCard,
      mountpoints: parts.flatMap(({ mountpoint: path, label, fstype, uuid }) =>
        path ? { path, label, fileSystem: fstype ?? undefined, serial: uuid ?? undefined } : [],
      ),
    };
  });
}

/** lsblk relies on udev, which containers and small systems lack. blkid reads the volume itself. */
export async function probeVolume(source: string): Promise<VolumeDetails> {
  const output = await ask('blkid', ['--probe', '--output', 'udev', source]).catch(() => '');
  const field = (name: string): string | undefined =>
    new RegExp(`^ID_FS_${name}=(.+)$`, 'm')
      .exec(output)?.[1]
      ?.replace(/\\x([0-9a-f]{2})/g, (_escape, hex: string) =>
        String.fromCharCode(Number.parseInt(hex, 16)),
      );
  return { label: field('LABEL_ENC'), fileSystem: field('TYPE'), serial: field('UUID_ENC') };
}
