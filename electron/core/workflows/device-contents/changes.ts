import type { DeviceEpisode } from '#shared/contract/devices.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';
import { AppError } from '#shared/errors.ts';
import type { Database } from '../../platform/db/database.ts';
import type { Uses } from '../../platform/services.ts';
import { handOrder, noteHeard, setHandOrder } from '../../store/devices/contents.ts';
import { rulesOf, updateDevice } from '../../store/devices/devices.ts';
import { episodeRow, requireEpisodes } from '../../store/episodes.ts';
import { changeEpisodes } from '../../store/listening/marks.ts';
import type { Reversible } from '../../store/playlist-entries.ts';

const NEW_ARRIVAL_MS = 30 * 60_000;

/** `episodes` are those on the device, in play order. */
export function markHeard(
  db: Database,
  episodes: readonly DeviceEpisode[],
  { deviceId, throughEpisodeId, spareNewArrivals }: ValidInputOf<'devices.heard'>,
): Reversible & { spared: number } {
  const at = episodes.findIndex(({ id }) => id === throughEpisodeId);
  if (at === -1) {
    const { title } = episodeRow(db, throughEpisodeId);
    throw new AppError('not-found', `"${title}" was not on the device after its last sync.`);
  }
  // An auto-sync may have run between plugging in and this answer, and put new episodes first.
  const lately = new Date(Date.now() - NEW_ARRIVAL_MS).toISOString();
  const isNewArrival = ({ addedAt }: DeviceEpisode): boolean =>
    addedAt !== null && addedAt > lately && addedAt > (episodes[at]?.addedAt ?? '');
  const episodeIds = episodes
    .slice(0, at + 1)
    .filter((episode) => !(spareNewArrivals && isNewArrival(episode)))
    .map(({ id }) => id);
  return db.transaction(() => {
    noteHeard(db, deviceId, episodeIds);
    const spared = at + 1 - episodeIds.length;
    return { ...changeEpisodes(db, { episodeIds, change: 'played' }), spared };
  });
}

export function reorderByHand(
  { db, events }: Uses<'db' | 'events'>,
  { deviceId, episodeIds }: ValidInputOf<'devices.reorder'>,
): Reversible {
  requireEpisodes(db, episodeIds);
  function store(playOrder: DeviceRules['playOrder'], order: readonly string[]): void {
    db.transaction(() => {
      updateDevice(db, deviceId, {
        rules: JSON.stringify({ ...rulesOf(db, deviceId), playOrder }),
      });
      setHandOrder(db, deviceId, order);
    });
    events.changed('devices.changed');
  }
  const before = [rulesOf(db, deviceId).playOrder, handOrder(db, deviceId)] as const;
  store('manual', episodeIds);
  return { changed: episodeIds.length, revert: () => store(...before) };
}
