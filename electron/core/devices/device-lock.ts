import { createHash } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { tryLock } from '../db/lock.ts';

/** The lock lies outside any library, so that two libraries cannot work on one device at once. */
export async function withDeviceLock<Value>(
  device: { path: string; label: string },
  work: () => Promise<Value>,
): Promise<Value> {
  const folder = path.join(os.tmpdir(), `podferry-locks-${process.getuid?.() ?? 'user'}`);
  const name = createHash('sha256').update(device.path).digest('hex').slice(0, 16);
  const lock = tryLock(path.join(folder, name));
  if (!lock) throw new AppError('busy', `${device.label} is being synced. Wait for that to end.`);
  try {
    return await work();
  } finally {
    lock.release();
  }
}
