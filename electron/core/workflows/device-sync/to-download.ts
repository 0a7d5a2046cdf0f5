import type { Database } from '../../platform/db/database.ts';
import type { CandidateRow } from '../../store/devices/candidates.ts';
import { deviceContents, rulesOf } from '../../store/devices/devices.ts';
import { chooseForDevice, type ChosenEpisode } from './choose.ts';
import { overBudget, type SpaceNeed } from './fit.ts';

/** 128 kbit/s, and an hour. */
const USUAL_BYTES_PER_SECOND = 16_000;
const USUAL_SECONDS = 3600;

/** From the library's file, or else from what the feed says. */
export function estimate(
  row: Pick<CandidateRow, 'path' | 'size' | 'enclosure_length' | 'duration_seconds'>,
): Pick<SpaceNeed, 'sizes' | 'seconds'> {
  const known = row.path === null ? row.enclosure_length : row.size;
  const seconds = row.duration_seconds ?? (known ? known / USUAL_BYTES_PER_SECOND : USUAL_SECONDS);
  return { sizes: [known ?? seconds * USUAL_BYTES_PER_SECOND], seconds };
}

/** What a device's pins and rules bring within its budget, going by what it held at its last sync. */
export function expectedOn(
  db: Database,
  deviceId: string,
): (ChosenEpisode & { present: boolean })[] {
  const rules = rulesOf(db, deviceId);
  const onDevice = new Set(deviceContents(db, deviceId));
  const { chosen } = chooseForDevice(db, { deviceId, rules, onDevice });
  const needs = chosen.map(({ row, pinned, chain }) => ({
    id: row.id,
    pinned,
    chain,
    ...estimate(row),
    heldSizes: [],
    irreplaceable: false,
  }));
  const refused = overBudget(needs, rules);
  return chosen
    .filter(({ row }) => !refused.has(row.id))
    .map((each) => ({ ...each, present: onDevice.has(each.row.id) }));
}

export function episodesToDownload(db: Database, deviceId: string): string[] {
  return expectedOn(db, deviceId)
    .filter(
      ({ row, pinned, present }) =>
        row.enclosure_url !== null && !present && (pinned || row.path === null),
    )
    .map(({ row }) => row.id);
}
