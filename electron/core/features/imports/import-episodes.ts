import { createChannel } from '#shared/feed/empty.ts';
import type { ImportedEpisode } from '../../formats/other-apps/model.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow } from '../../store/episodes.ts';
import * as markStore from '../../store/listening/marks.ts';
import { storeBackCatalogue } from '../library/refresh/store-feed.ts';
import { findMissing } from '../local-files/files.ts';

export type StoredEpisode = ImportedEpisode & { episodeId: string };

/** Stores the episodes and their marks. In the result, only files that are yet to be copied are set. */
export async function importEpisodes(
  services: Uses<'db' | 'config' | 'workers'>,
  showId: string,
  episodes: readonly ImportedEpisode[],
  signal: AbortSignal,
): Promise<StoredEpisode[]> {
  const { db, workers } = services;
  if (episodes.length === 0) return [];
  const feed = { ...createChannel(), items: episodes.map(({ item }) => item) };
  let { items } = await workers.run('prepareItems', feed, signal);
  const byId = new Map<string, ImportedEpisode>();
  // An episode that is listed twice is stored once. The next round finds it for its other copy.
  while (items.length > 0) {
    signal.throwIfAborted();
    const { episodeIds } = await storeBackCatalogue(db, showId, items);
    for (const [index, id] of episodeIds)
      byId.set(id, merge(episodes[index] as ImportedEpisode, byId.get(id)));
    items = items.filter(({ index }) => !episodeIds.has(index));
  }
  const isMissing = await findMissing(services, [...byId.keys()]);
  return db.transaction(() =>
    Array.from(byId, ([episodeId, episode]) => {
      markStore.applyImported(db, episodeId, episode);
      const isWanted =
        episode.file !== null &&
        episodeRow(db, episodeId).deleted_at === null &&
        isMissing(episodeId);
      return { ...episode, episodeId, file: isWanted ? episode.file : null };
    }),
  );
}

function merge(one: ImportedEpisode, other = one): ImportedEpisode {
  const played = one.played || other.played;
  return {
    item: other.item,
    played,
    playedAt: other.playedAt ?? one.playedAt,
    positionSeconds:
      played && one !== other ? null : (other.positionSeconds ?? one.positionSeconds),
    favourite: one.favourite || other.favourite,
    deleted: one.deleted && other.deleted,
    queuePlace: other.queuePlace ?? one.queuePlace,
    file: other.file ?? one.file,
  };
}
