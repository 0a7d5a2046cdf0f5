import { AppError } from '#shared/errors.ts';
import { systemCode } from '../platform/failure.ts';

const REPAIR = 'repair it with Error checking (Windows), First Aid (macOS) or fsck (Linux)';

/** Linux makes a FAT volume read-only as soon as it meets damage, which the bare error does not say. */
export function explainReadOnly(error: unknown): unknown {
  if (systemCode(error) !== 'EROFS') return error;
  const advice = `Check its lock switch, plug it in again and sync. If it stays read-only, ${REPAIR}.`;
  return new AppError('disk', `The device is read-only. ${advice}`, { cause: error });
}

export function explainUnreadable(error: unknown): unknown {
  if (systemCode(error) !== 'EIO') return error;
  const advice = `If the device was unplugged too early, ${REPAIR}, and sync again.`;
  return new AppError('disk', `The device's manifest cannot be read. ${advice}`, { cause: error });
}
