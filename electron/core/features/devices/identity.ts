import { constants } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { ifPresent } from '../../platform/failure.ts';
import { decodeText } from '../../platform/text/decode.ts';
import { replaceFile, type DeviceStorage } from '../../storage/device-storage.ts';
import { STATE_FOLDER } from '../../storage/paths.ts';
import type { Reader } from '../../storage/volumes/timed-reads.ts';

export const IDENTITY_FILE = `${STATE_FOLDER}/identity.json`;

const MAX_BYTES = 10_000;
const identitySchema = z.object({ id: z.uuid(), synced: z.boolean().catch(true) });

/** FAT leaves the file `empty` when a stick is pulled before the system has flushed it. */
export type Identity =
  { state: 'valid'; id: string; synced: boolean } | { state: 'missing' | 'empty' | 'damaged' };

export const isFolder = ({ mode }: { mode: number }): boolean =>
  (mode & constants.S_IFMT) === constants.S_IFDIR;

/** Follows no link. */
export async function readIdentity(root: string, reader: Reader): Promise<Identity> {
  const folder = await ifPresent(reader.lstat(path.join(root, STATE_FOLDER)));
  if (folder && !isFolder(folder)) {
    const message = `${STATE_FOLDER} on the device is a link or a file, not a folder.`;
    throw new AppError('unsafe-device', message);
  }
  const file = path.join(root, IDENTITY_FILE);
  const stats = folder && (await ifPresent(reader.lstat(file)));
  if (!stats) return { state: 'missing' };
  const isFile = (stats.mode & constants.S_IFMT) === constants.S_IFREG;
  if (!isFile || stats.size > MAX_BYTES) return { state: 'damaged' };
  if (stats.size === 0) return { state: 'empty' };
  const bytes = Buffer.from(await reader.readFile(file));
  try {
    return { state: 'valid', ...identitySchema.parse(JSON.parse(decodeText(bytes))) };
  } catch {
    return { state: 'damaged' };
  }
}

/** `synced: false` tells a device that never had a manifest from one that has lost it. */
export function writeIdentity(storage: DeviceStorage, id: string, synced: boolean): Promise<void> {
  const identity = { version: 1, id, ...(synced ? {} : { synced }) };
  return replaceFile(storage, IDENTITY_FILE, `${JSON.stringify(identity)}\n`);
}
