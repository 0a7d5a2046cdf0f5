import { randomBytes } from 'node:crypto';

/** Podferry's own folder on a device. */
export const STATE_FOLDER = '.podferry';
export const TEMPORARY_EXTENSION = '.tmp';

export function parentOf(devicePath: string): string {
  return devicePath.slice(0, Math.max(devicePath.lastIndexOf('/'), 0));
}

/** From the top down, without the path itself. */
export function ancestorsOf(devicePath: string): string[] {
  const folders: string[] = [];
  for (let at = devicePath.indexOf('/'); at !== -1; at = devicePath.indexOf('/', at + 1))
    folders.push(devicePath.slice(0, at));
  return folders;
}

/** The file in which macOS keeps a file's extended attributes on FAT. */
export function twinOf(devicePath: string): string {
  const nameAt = devicePath.lastIndexOf('/') + 1;
  return `${devicePath.slice(0, nameAt)}._${devicePath.slice(nameAt)}`;
}

/** A short name in the state folder that no player takes for audio. */
export function scratchPath(extension: string): string {
  return `${STATE_FOLDER}/${randomBytes(4).toString('hex')}${extension}`;
}
