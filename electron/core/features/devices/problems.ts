import type { DeviceProblem } from '#shared/contract/devices.ts';
import { AppError } from '#shared/errors.ts';
import { systemCode } from '../../platform/failure.ts';

export const DAMAGED_IDENTITY: DeviceProblem = {
  code: 'damaged-identity',
  cause: 'The file by which Podferry recognises this device, .podferry/identity.json, is damaged.',
  cure: 'Repair or sync the device to write the file again. No episode is affected.',
};

const MACOS_PRIVACY: DeviceProblem = {
  code: 'no-permission',
  cause: 'macOS does not allow Podferry to read this device.',
  cure: 'Open System Settings, Privacy & Security, Files and Folders, and turn on Removable Volumes for Podferry, or for the terminal that runs it.',
};

const PERMISSION_CURES: Partial<Record<NodeJS.Platform, string>> = {
  win32:
    'Unlock the drive if it is encrypted, or give your account access under Properties, Security.',
  darwin:
    'Select the device in Finder, choose Get Info, and give your account Read & Write access.',
  linux: 'Mount the device from your own file manager, or give your account access to its files.',
};

const DISK_CHECKS: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'Properties, Tools, Check in File Explorer',
  darwin: 'First Aid in Disk Utility',
};

/** Explains why reading a device failed. */
export function problemOf(error: unknown, platform: NodeJS.Platform): DeviceProblem {
  if (error instanceof AppError) {
    const cure = 'Rename or remove it, so that Podferry can make its own folder.';
    return { code: 'blocked-folder', cause: error.message, cure };
  }
  const code = systemCode(error);
  if (code === 'EPERM' && platform === 'darwin') return MACOS_PRIVACY;
  if (code === 'EPERM' || code === 'EACCES') {
    return {
      code: 'no-permission',
      cause: 'Your account does not have permission to read this device.',
      cure: PERMISSION_CURES[platform] ?? 'Give your account access to its files.',
    };
  }
  if (['ETIMEDOUT', 'EHOSTDOWN', 'EHOSTUNREACH', 'ENOTCONN', 'ESTALE'].includes(code ?? '')) {
    return {
      code: 'not-responding',
      cause: 'The device is not responding.',
      cure: 'Check its cable or the network connection. If it stays like this, connect it again.',
    };
  }
  return {
    code: 'read-error',
    cause: `The system reported an error while reading this device (${code ?? 'unknown'}).`,
    cure: `Plug it in again. If that does not help, check it with ${DISK_CHECKS[platform] ?? 'fsck or Disks'}.`,
  };
}

export function problemError(label: string, { code, cause, cure }: DeviceProblem): AppError {
  const message = `${label} cannot be read. ${cause} ${cure}`;
  return new AppError(code === 'blocked-folder' ? 'unsafe-device' : 'disk', message);
}
