import { AppError, messageOf } from '#shared/errors.ts';
import { systemCode } from '../../platform/failure.ts';
import { powerShell, run, type Command } from './run.ts';
import type { Volume } from './select.ts';

/** What "Safely Remove Hardware" calls. */
const WINDOWS_METHODS = `
  [DllImport("cfgmgr32.dll", CharSet = CharSet.Unicode)] public static extern int CM_Locate_DevNodeW(out int node, string id, int flags);
  [DllImport("cfgmgr32.dll")] public static extern int CM_Get_Parent(out int parent, int node, int flags);
  [DllImport("cfgmgr32.dll")] public static extern int CM_Request_Device_EjectW(int node, IntPtr veto, IntPtr name, int length, int flags);`;

/**
 * The shell has no Eject for a USB disk that calls itself fixed, so its USB device is removed instead.
 * Neither way says how it ended, so the script waits for the drive to go.
 */
const WINDOWS_SCRIPT = `
  $ErrorActionPreference = 'Stop'
  $drive = [IO.DriveInfo]::new($env:PODFERRY_VOLUME)
  if ($drive.DriveType -eq 'Fixed') {
    $number = (Get-Partition -DriveLetter $drive.Name[0]).DiskNumber
    $disk = Get-CimInstance Win32_DiskDrive | Where-Object { $_.Index -eq $number }
    $api = Add-Type -Name Devices -MemberDefinition $env:PODFERRY_METHODS -PassThru
    $node = 0; $parent = 0
    if ($disk -and $api::CM_Locate_DevNodeW([ref]$node, $disk.PNPDeviceID, 0) -eq 0 -and $api::CM_Get_Parent([ref]$parent, $node, 0) -eq 0) {
      $null = $api::CM_Request_Device_EjectW($parent, [IntPtr]::Zero, [IntPtr]::Zero, 0, 0)
    }
  } else {
    (New-Object -ComObject Shell.Application).Namespace(17).ParseName($drive.Name).InvokeVerb('Eject')
  }
  foreach ($attempt in 1..60) { if (-not $drive.IsReady) { exit 0 }; Start-Sleep -Milliseconds 500 }
  [Console]::Error.Write('It is still in use.'); exit 1`;

/** The ways to flush and unmount a volume, to be tried in turn. */
function ejectCommands({ path, source }: Volume, platform: NodeJS.Platform): Command[] {
  if (platform === 'win32') {
    return [
      powerShell(WINDOWS_SCRIPT, { PODFERRY_VOLUME: path, PODFERRY_METHODS: WINDOWS_METHODS }),
    ];
  }
  if (platform === 'darwin') return [['diskutil', ['eject', path]]];
  if (source?.startsWith('mtp://')) return [['gio', ['mount', '--unmount', source]]];
  const asUser: Command[] = source?.startsWith('/dev/')
    ? [['udisksctl', ['unmount', '--no-user-interaction', '--block-device', source]]]
    : [];
  return [...asUser, ['umount', [path]], ['fusermount', ['-u', path]]];
}

export async function ejectVolume(volume: Volume, label: string): Promise<void> {
  let complaint: string | undefined;
  for (const command of ejectCommands(volume, process.platform)) {
    try {
      await run(...command);
      return;
    } catch (error) {
      if (systemCode((error as Error).cause) !== 'ENOENT') complaint ??= messageOf(error);
    }
  }
  const cause = complaint ?? 'No tool for unmounting was found.';
  throw new AppError('busy', `${label} could not be ejected, so do not unplug it yet. ${cause}`);
}
