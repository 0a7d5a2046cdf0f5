import { orderMethodOf, type OrderMethod } from '#shared/devices/order-method.ts';
import { inPlayOrder, type OrderedFile } from '#shared/devices/play-order.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';
import { sum } from '#shared/numbers.ts';
import type { Database } from '../../platform/db/database.ts';
import { deviceContents, handOrder, type HeldEpisode } from '../../store/devices/contents.ts';
import type { ManifestEntry } from '../../sync/manifest.ts';
import { inDirectoryOrder } from '../../sync/order.ts';

export interface DeviceOrder {
  name: NonNullable<DeviceRules['playOrder']> | DeviceProfile['play_order'];
  method: OrderMethod;
  /** The places that episodes have been given already, by hand or by the last sync. */
  places: ReadonlyMap<string, number>;
}

interface OrderedEpisode extends OrderedFile {
  episode: { row: { id: string; show_id: string } };
}

export function deviceOrderOf(
  db: Database,
  deviceId: string,
  profile: DeviceProfile | null,
  { playOrder }: DeviceRules,
): DeviceOrder {
  const name = playOrder ?? profile?.play_order ?? 'oldest';
  const synced = name === 'turns' || name === 'manual' ? deviceContents(db, deviceId) : [];
  const placed = new Set([
    ...(name === 'manual' ? handOrder(db, deviceId) : []),
    ...synced.flatMap((row) => (row.place === null ? [] : row.episode_id)),
  ]);
  return {
    name,
    method: orderMethodOf(profile, playOrder),
    places: new Map(Array.from(placed, (id, place) => [id, place])),
  };
}

/** Takes the files oldest first. The parts of an episode stay together, in the order given. */
export function inDeviceOrder<File extends OrderedEpisode>(
  files: readonly File[],
  { name, places }: DeviceOrder,
): File[] {
  if (name !== 'turns' && name !== 'manual') return inPlayOrder(files, name);
  const placeOf = (file: File): number => places.get(file.episode.row.id) ?? places.size;
  const placed = files.toSorted((a, b) => placeOf(a) - placeOf(b));
  if (name === 'manual') return placed;
  // The turns go on from where the player is, so the show that was to come next still does.
  const showIds = [...new Set(placed.map(({ episode }) => episode.row.show_id))];
  const byShow = Map.groupBy(files, ({ episode }) => episode.row.show_id);
  const rounds: File[][] = [];
  for (const showId of showIds) {
    const episodes = Map.groupBy(byShow.get(showId) ?? [], ({ episode }) => episode.row.id);
    [...episodes.values()].forEach((parts, round) => (rounds[round] ??= []).push(...parts));
  }
  return rounds.flat();
}

/** Takes files in the device's order, and gives them as the player really goes through them. */
export function asPlayed<File extends { path: string }>(
  files: readonly File[],
  method: OrderMethod,
): File[] {
  if (method !== 'folders') return [...files];
  return inDirectoryOrder(files.map((file, order) => ({ file, path: file.path, order }))).map(
    ({ file }) => file,
  );
}

/** The episodes that these files make up, in the order of the files. */
export function heldEpisodes(entries: readonly ManifestEntry[]): HeldEpisode[] {
  const audio = entries.filter(({ kind }) => kind !== 'playlist');
  return Array.from(
    Map.groupBy(audio, ({ episodeId }) => episodeId),
    ([episodeId, parts]) => ({
      episodeId,
      paths: parts.map(({ path }) => path),
      seconds: sum(parts.map(({ seconds }) => seconds ?? NaN)) || null,
    }),
  );
}
