import os from 'node:os';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { tryLock, type Lock } from '../platform/db/lock.ts';
import { sha256 } from '../platform/text/digest.ts';

/** The lock lies outside any library, so that two libraries cannot work on one place at once. */
export function lockPlace(place: string): Lock | null {
  const folder = path.join(os.tmpdir(), `podferry-locks-${process.getuid?.() ?? 'user'}`);
  return tryLock(path.join(folder, sha256(place, 16)));
}

export async function withDeviceLock<Value>(
  device: { path: string; label: string },
  work: () => Promise<Value>,
): Promise<Value> {
  const lock = lockPlace(device.path);
  if (!lock) throw new AppError('busy', `${device.label} is being synced. Wait for that to end.`);
  try {
    return await work();
  } finally {
    lock.release();
  }
}
