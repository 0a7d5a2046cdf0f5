import { z } from 'zod';
import { ask, powerShell } from './run.ts';
import type { Drive } from './select.ts';
import { timedReader } from './timed-reads.ts';

/** It tests the type first, because asking a disconnected network drive anything else can hang. */
const LIST_SCRIPT = `
  $ErrorActionPreference = 'SilentlyContinue'
  $storage = 'root/Microsoft/Windows/Storage'
  $drives = @([IO.DriveInfo]::GetDrives() |
    Where-Object { ('Removable', 'Fixed' -contains $_.DriveType) -and $_.IsReady } |
    Select-Object Name, DriveType, DriveFormat, VolumeLabel)
  $disks = @(Get-CimInstance MSFT_Disk -Namespace $storage | Select-Object Number, BusType, IsBoot, IsSystem)
  $partitions = @(Get-CimInstance MSFT_Partition -Namespace $storage | Select-Object DiskNumber, DriveLetter)
  ConvertTo-Json -Compress -Depth 3 @{ systemDrive = $env:SystemDrive; drives = $drives; disks = $disks; partitions = $partitions }`;

/** PowerShell prints each as a number or, with its Storage module loaded, as a name. */
const REMOVABLE: unknown[] = [2, 'Removable'];
const USB: unknown[] = [7, 'USB'];
const CARD: unknown[] = [12, 'SD', 13, 'MMC'];

const text = z.string().nullish();
const diskNumber = z.number().nullish();
const listSchema = z.object({
  systemDrive: z.string(),
  drives: z.array(
    z.object({ Name: z.string(), DriveType: z.unknown(), DriveFormat: text, VolumeLabel: text }),
  ),
  disks: z.array(
    z.object({
      Number: diskNumber,
      BusType: z.unknown(),
      IsBoot: z.unknown(),
      IsSystem: z.unknown(),
    }),
  ),
  partitions: z.array(z.object({ DiskNumber: diskNumber, DriveLetter: z.unknown() })),
});

export async function windowsDrives(): Promise<Drive[]> {
  const list = listSchema.parse(JSON.parse(await ask(...powerShell(LIST_SCRIPT))));
  const diskOf = (root: string): (typeof list.disks)[number] | undefined => {
    const partition = list.partitions.find(({ DriveLetter }) => DriveLetter === root[0]);
    return partition && list.disks.find((disk) => disk.Number === partition.DiskNumber);
  };
  return list.drives.map(({ Name: path, DriveType, DriveFormat, VolumeLabel: label }) => {
    const disk = diskOf(path);
    return {
      isSystem: path[0] === list.systemDrive[0] || disk?.IsBoot === true || disk?.IsSystem === true,
      isRemovable: REMOVABLE.includes(DriveType),
      isVirtual: null,
      // Many USB disks, and some players, call themselves fixed.
      isUSB: USB.includes(disk?.BusType),
      isCard: CARD.includes(disk?.BusType),
      mountpoints: [{ path, label, fileSystem: DriveFormat ?? undefined }],
    };
  });
}

/** On Windows, Node gives the volume's serial number as `dev`. */
export async function windowsSerial(root: string): Promise<string | undefined> {
  const stats = await timedReader(root)
    .stat(root)
    .catch(() => null);
  return stats?.dev ? stats.dev.toString(16) : undefined;
}
