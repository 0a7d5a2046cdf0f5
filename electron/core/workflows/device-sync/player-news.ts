import type { DeviceRules } from '#shared/devices/rules.ts';
import { plural } from '#shared/format.ts';
import { markEpisodes } from '../../features/library/episodes.ts';
import { Database } from '../../platform/db/database.ts';
import type { Uses } from '../../platform/services.ts';
import { withShowTitles } from '../../store/devices/candidates.ts';
import { unplayedSince } from '../../store/devices/contents.ts';
import { unpin } from '../../store/devices/pins.ts';
import { notePlayerStretch } from '../../store/player-stretches.ts';
import type { Inventory } from '../../sync/inventory.ts';
import type { Heard } from './choose.ts';
import { gatherFeedback } from './feedback/gather.ts';

const DAY_MS = 86_400_000;

/** What has happened on the player since the last sync. */
export interface PlayerNews {
  heard: Map<string, Heard>;
  /** New positions, by episode. */
  positions: Map<string, number>;
  /** How many episodes it has lost, where it has lost them all and nobody has said what that means. */
  lostEpisodes: number;
  notes: string[];
  /** Tells the library. */
  commit: () => void;
}

export async function readPlayerNews(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  inventory: Inventory,
  { deviceId, rules, lost }: { deviceId: string; rules: DeviceRules; lost?: 'played' | 'restore' },
): Promise<PlayerNews> {
  const { db } = services;
  const entries = inventory.ours.filter(({ kind }) => kind !== 'playlist');
  const { findings, commit } = await gatherFeedback(services, {
    deviceId,
    storage: inventory.inspector.storage,
    entries,
  });
  // A split episode counts as deleted when its last part is.
  const vanished = inventory.vanished
    .filter(
      ({ kind, part }) =>
        rules.deletedIsPlayed && kind !== 'playlist' && part?.number === part?.count,
    )
    .map(({ episodeId }) => episodeId);
  const known = new Set(withShowTitles(db, vanished).map(({ id }) => id));
  const gone = vanished.filter((id) => known.has(id));
  // That is more likely a wiped card than a weekend of listening.
  const lostAll = inventory.held.every(({ entry }) => entry.kind === 'playlist');
  const deleted = lostAll && lost !== 'played' ? [] : gone;

  const heard = new Map<string, Heard>();
  for (const { episodeId, played } of findings) if (played) heard.set(episodeId, 'played');
  for (const episodeId of deleted) heard.set(episodeId, 'deleted');
  const reported = heard.size;
  const aged = agedEpisodes(db, deviceId, rules).filter((id) => !heard.has(id));
  for (const episodeId of aged) heard.set(episodeId, 'aged');
  const positions = new Map(
    findings
      .filter(({ episodeId }) => !heard.has(episodeId))
      .map(({ episodeId, positionSeconds }) => [episodeId, positionSeconds ?? 0]),
  );
  return {
    heard,
    positions,
    lostEpisodes: lostAll && lost === undefined ? gone.length : 0,
    notes: [
      reported > 0 && `Marks ${plural(reported, 'episode')} as played, going by the player.`,
      aged.length > 0 &&
        `Marks ${plural(aged.length, 'episode')} as played, after ${plural(rules.heardAfterDays ?? 0, 'day')} on the device.`,
      positions.size > 0 && `Takes over ${plural(positions.size, 'position')} from the player.`,
    ].filter((note) => note !== false),
    commit() {
      commit();
      if (aged.length > 0) markEpisodes(services, aged, true);
      if (deleted.length === 0) return;
      db.transaction(() => {
        for (const episodeId of new Set(deleted)) notePlayerStretch(db, episodeId, null);
        markEpisodes(services, deleted, true);
      });
      unpin(db, { deviceId, episodeIds: deleted, showIds: [] });
    },
  };
}

/** The episodes that have been on a device for so long that its rules count them as heard. */
export function agedEpisodes(
  db: Database,
  deviceId: string,
  { heardAfterDays }: DeviceRules,
): string[] {
  if (heardAfterDays === null) return [];
  return unplayedSince(db, deviceId, new Date(Date.now() - heardAfterDays * DAY_MS));
}
