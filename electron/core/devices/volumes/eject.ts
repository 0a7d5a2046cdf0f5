import { AppError, messageOf } from '#shared/errors.ts';
import { systemCode } from '../../failure.ts';
import { run } from './run.ts';
import type { Volume } from './select.ts';

/** The shell's Eject returns at once and reports nothing, so the script waits for the drive to go. */
const WINDOWS_SCRIPT = `
  $drive = $env:PODFERRY_VOLUME
  (New-Object -ComObject Shell.Application).Namespace(17).ParseName($drive).InvokeVerb('Eject')
  foreach ($attempt in 1..60) { if (-not (Test-Path -LiteralPath $drive)) { exit 0 }; Start-Sleep -Milliseconds 500 }
  [Console]::Error.Write('It is still in use.'); exit 1`;

type Command = Parameters<typeof run>;

/** The ways to flush and unmount a volume, to be tried in turn. */
function ejectCommands({ path, source }: Volume, platform: NodeJS.Platform): Command[] {
  if (platform === 'win32') {
    return [
      ['powershell.exe', ['-NoProfile', '-Command', WINDOWS_SCRIPT], { PODFERRY_VOLUME: path }],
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
