import type { DeviceContents, DeviceEpisode } from '#shared/contract/devices.ts';
import { inPlayOrder } from '#shared/devices/play-order.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { createNamer, PODCASTS_FOLDER } from '#shared/naming/device-path.ts';
import { safeName } from '#shared/naming/safe-name.ts';
import { artUrl } from '../../features/library/art.ts';
import { toEpisode } from '../../features/library/episodes.ts';
import type { Uses } from '../../platform/services.ts';
import { candidates, type CandidateRow } from '../../store/devices/candidates.ts';
import { deviceContents, type ContentsRow } from '../../store/devices/contents.ts';
import { rulesOf } from '../../store/devices/devices.ts';
import { factsOf } from '../../store/episode-facts.ts';
import { byIds } from '../../store/episode-list.ts';
import {
  asPlayed,
  deviceOrderOf,
  inDeviceOrder,
  type DeviceOrder,
} from '../device-sync/device-order.ts';
import { guessLengths } from '../device-sync/edits/lengths.ts';
import { forecast } from '../device-sync/to-download.ts';

/** What a device holds and what it is going to hold, from the library alone. */
export function contentsOf(
  { db, config }: Uses<'db' | 'config'>,
  deviceId: string,
  profile: DeviceProfile | null,
): DeviceContents {
  const rules = rulesOf(db, deviceId);
  const order = deviceOrderOf(db, deviceId, profile, rules);
  const held = new Map(deviceContents(db, deviceId).map((row) => [row.episode_id, row]));
  const { expected, unwanted } = forecast({ db, config }, deviceId, rules);
  const coming = expected.map(({ row }) => row);
  const rows = new Map(
    [...candidates(db, deviceId, [...held.keys()]), ...coming].map((row) => [row.id, row]),
  );
  const heldRows = [...held.keys()].flatMap((id) => rows.get(id) ?? []);
  const listed = new Map(
    byIds(db, [...held.keys(), ...coming.map(({ id }) => id)]).map((row) => [row.id, row]),
  );
  const guessLength = guessLengths(db, profile);
  const folder = config.downloadFolder;

  function describe(row: CandidateRow): DeviceEpisode[] {
    const [episode, copy] = [listed.get(row.id), held.get(row.id)];
    if (!episode) return [];
    const seconds = row.duration_seconds && guessLength(row, row.duration_seconds);
    return [
      {
        ...toEpisode(episode, folder),
        art:
          artUrl('show', row.show_id, row.show_image_url) ??
          artUrl('episode', row.id, row.image_url),
        secondsOnDevice: copy?.seconds ?? seconds,
        paths: pathsOf(copy),
        addedAt: copy?.added_at ?? null,
        pin: row.kept ? 'kept' : row.pinned ? 'sent' : null,
        leaves: (copy && unwanted.get(row.id)) ?? null,
      },
    ];
  }

  const hasPlaces = [...held.values()].every(({ place }) => place !== null);
  return {
    episodes: (hasPlaces ? heldRows : inExpectedOrder(heldRows, profile, order)).flatMap(describe),
    next: inExpectedOrder(coming, profile, order).flatMap(describe),
    orderMethod: order.method,
  };
}

function pathsOf(copy: ContentsRow | undefined): string[] {
  return JSON.parse(copy?.paths ?? '[]') as string[];
}

/** The order in which the player will play them once they are synced. */
function inExpectedOrder(
  rows: readonly CandidateRow[],
  profile: DeviceProfile | null,
  order: DeviceOrder,
): CandidateRow[] {
  const namer = profile && createNamer(profile);
  const files = rows.map((row) => {
    const facts = factsOf(row);
    const path = namer?.(facts)(0) ?? `${PODCASTS_FOLDER}/${safeName(facts.podcast)}/`;
    return { facts, path, episode: { row } };
  });
  const ordered = inDeviceOrder(inPlayOrder(files, 'oldest'), order);
  return asPlayed(ordered, order.method).map(({ episode }) => episode.row);
}
