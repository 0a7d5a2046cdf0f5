import { plural } from '#shared/format.ts';
import type { Inventory } from '../../../sync/inventory.ts';
import type { Plan } from '../../../sync/model.ts';
import { isPlaceholderPath } from '../radio.ts';
import type { ExportedPack } from './pack-files.ts';
import { isSound } from './sounds.ts';

/** Points out the sounds that a plan removes and that may exist nowhere else. */
export function recordingWarnings(
  { spec }: ExportedPack,
  { steps }: Plan,
  { theirs }: Inventory,
): string[] {
  const copied = new Set(theirs.map(({ path: place, size }) => `${place} ${size}`));
  const recordings = steps
    .filter(
      ({ action, foreign }) =>
        action.kind === 'remove' &&
        foreign &&
        isSound(foreign.path) &&
        !isPlaceholderPath(foreign.path),
    )
    .filter(
      ({ action }) =>
        spec?.records === true || !copied.has(`${action.path} ${action.sizeBytes ?? 0}`),
    )
    .map(({ action }) => action.path);
  if (recordings.length === 0) return [];
  const what = spec?.records
    ? `may be recordings made on the ${spec.name}`
    : 'Podferry did not put there';
  return [
    `Replace removes ${plural(recordings.length, 'sound')} that ${what}: ${recordings.slice(0, 32).join(', ')}${recordings.length > 32 ? ', …' : '.'}`,
  ];
}
