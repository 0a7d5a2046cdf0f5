import { Profiles } from '../../features/devices/profiles.ts';
import type { Uses } from '../../platform/services.ts';
import type { CandidateRow } from '../../store/devices/candidates.ts';
import { deviceContents } from '../../store/devices/contents.ts';
import { deviceRow, rulesOf } from '../../store/devices/devices.ts';
import { chooseForDevice, type ChosenEpisode } from './choose.ts';
import { guessLengths } from './edits/lengths.ts';
import { overBudget, type SpaceNeed } from './fit.ts';
import { agedEpisodes } from './player-news.ts';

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

export interface Forecast {
  /** `seconds` is the playing time on the device. */
  expected: (ChosenEpisode & { present: boolean; seconds: number })[];
  /** Why each of the others that are downloaded or on the device is left out. */
  unwanted: Map<string, string>;
}

/** What a device's pins and rules bring within its budget, going by what it held at its last sync. */
export function forecast(
  services: Uses<'db' | 'config'>,
  deviceId: string,
  rules = rulesOf(services.db, deviceId),
): Forecast {
  const { db } = services;
  const held = new Map(deviceContents(db, deviceId).map((row) => [row.episode_id, row.seconds]));
  const onDevice = new Set(held.keys());
  const heard = new Map(agedEpisodes(db, deviceId, rules).map((id) => [id, 'aged' as const]));
  const request = { deviceId, rules, onDevice, heard, assumesDownloads: true };
  const { chosen, unwanted } = chooseForDevice(db, request);
  const device = deviceRow(db, deviceId);
  const guessLength = guessLengths(db, device ? new Profiles(services).usableFor(device) : null);
  const secondsOf = (row: CandidateRow): number =>
    guessLength(row, estimate(row).seconds, held.get(row.id));
  const needs = chosen.map(({ row, pinned, chain }) => ({
    id: row.id,
    pinned,
    chain,
    sizes: estimate(row).sizes,
    seconds: secondsOf(row),
    heldSizes: [],
    irreplaceable: false,
  }));
  const refused = overBudget(needs, rules);
  const expected = chosen
    .filter(({ row }) => !refused.has(row.id))
    .map((each) => ({ ...each, present: onDevice.has(each.row.id), seconds: secondsOf(each.row) }));
  return { expected, unwanted: new Map([...unwanted, ...refused]) };
}

export function episodesToDownload(services: Uses<'db' | 'config'>, deviceId: string): string[] {
  return forecast(services, deviceId)
    .expected.filter(
      ({ row, pinned, present }) =>
        row.enclosure_url !== null && !present && (pinned || row.path === null),
    )
    .map(({ row }) => row.id);
}
