import type { Device, DeviceContents } from '#shared/contract/devices.ts';
import { DAY_MS } from '#shared/numbers.ts';
import type { Visit } from '../device/visits.ts';
import { describeNextSync, nextSyncOf } from './next-sync.ts';

/** A folder is never seen to be unplugged, so its visit ends by the clock. */
const LONGEST_VISIT_MS = DAY_MS / 2;

export type Step = 'ask' | 'sync' | 'auto-sync' | 'plug-in';

/** What the weekly routine asks of the user next, if anything. */
export function nextStep(
  device: Pick<Device, 'connected' | 'autoSync' | 'lastSyncedAt' | 'asksWhatWasHeard'>,
  contents: DeviceContents,
  { pluggedInAt = 0, answeredAt = 0, marked }: Visit,
  now = Date.now(),
): Step | null {
  const earliest = now - LONGEST_VISIT_MS;
  const isAnswered = answeredAt > earliest;
  if (isAnswered && marked?.lastSyncedAt === device.lastSyncedAt) {
    if (describeNextSync(nextSyncOf(contents)) === '') return null;
    if (!device.connected) return 'plug-in';
    return device.autoSync ? 'auto-sync' : 'sync';
  }
  const visitStart = Math.max(pluggedInAt, earliest);
  const mayBeHeard = contents.episodes.some(
    ({ played, addedAt }) => !played && addedAt !== null && Date.parse(addedAt) < visitStart,
  );
  return device.asksWhatWasHeard && mayBeHeard && !isAnswered ? 'ask' : null;
}
