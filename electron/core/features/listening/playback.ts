import type { ValidInputOf } from '#shared/contract/index.ts';
import type { Playable } from '#shared/contract/listening.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { skipsOf } from '#shared/show-edits.ts';
import type { Database } from '../../platform/db/database.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow } from '../../store/episodes.ts';
import { fileRow } from '../../store/files.ts';
import * as markStore from '../../store/listening/marks.ts';
import { preferencesOf } from '../../store/listening/preferences.ts';
import { EditsByShow } from '../../store/listening/show-edits.ts';
import { playlistEpisodeIds, removeEntries } from '../../store/playlist-entries.ts';
import { showRow, type ShowRow } from '../../store/shows.ts';
import { wantedVersions } from '../downloads/episode-versions.ts';
import { artUrl } from '../library/art.ts';
import { markEpisodes } from '../library/episodes.ts';
import { streamUrl } from './stream.ts';

type Needs = Uses<'db' | 'config' | 'events'>;

export function speedOf({ db, config }: Uses<'db' | 'config'>, showId: string): number {
  return preferencesOf(db, showId).speed ?? config.values.default_speed;
}

export function playableOf(
  services: Uses<'db' | 'config'>,
  show: ShowRow,
  own: Pick<Playable, 'kind' | 'title' | 'sources'> & Partial<Playable>,
): Playable {
  return {
    episodeId: null,
    guid: null,
    showId: show.id,
    showTitle: show.title,
    startSeconds: 0,
    durationSeconds: null,
    speed: speedOf(services, show.id),
    ...own,
    art: own.art ?? artUrl('show', show.id, show.image_url),
  };
}

/** The download is the first source, and the streams follow in case the file has vanished. */
export function openEpisode(services: Needs, episodeId: string): Playable {
  const { db } = services;
  const episode = episodeRow(db, episodeId);
  const file = fileRow(db, episodeId);
  const sources = [
    ...(file ? [`media/audio/${episodeId}?v=${file.hash.slice(0, 8)}`] : []),
    ...wantedVersions(services, episode).map(({ urls, key }) =>
      streamUrl(episode.show_id, urls, { episodeId, key }),
    ),
  ];
  return playableOf(services, showRow(db, episode.show_id), {
    kind: 'episode',
    episodeId,
    guid: episode.guid,
    title: episode.title,
    art: artUrl('episode', episodeId, episode.image_url),
    sources,
    startSeconds: episode.position_seconds ?? 0,
    durationSeconds: episode.duration_seconds,
    skips: skipsOf(new EditsByShow(db).of(episode), episode.duration_seconds ?? 0),
  });
}

export function lastHeard(services: Needs): Playable | null {
  const id = markStore.lastStartedId(services.db);
  return id === undefined ? null : openEpisode(services, id);
}

export function playableIds(
  db: Database,
  { episodeIds, preferUnplayed }: ValidInputOf<'listening.playable'>,
): string[] {
  const all = markStore.withAudio(db, episodeIds);
  const unplayed = all.filter(({ played }) => !played);
  return (preferUnplayed && unplayed.length > 0 ? unplayed : all).map(({ id }) => id);
}

/** The episode after the given one in the queue, or else the first in the queue. */
export function nextInQueue(
  db: Database,
  { episodeId, skip }: ValidInputOf<'listening.next'>,
): string | null {
  const queue = playlistEpisodeIds(db, QUEUE_ID);
  const place = episodeId === null ? -1 : queue.indexOf(episodeId);
  const passed = new Set([episodeId, ...skip]);
  return [...queue.slice(place + 1), ...queue].find((id) => !passed.has(id)) ?? null;
}

export function finishEpisode(
  services: Uses<'db' | 'events'>,
  request: ValidInputOf<'listening.finish'>,
): string | null {
  const { db } = services;
  const { episodeId } = request;
  return db.transaction(() => {
    const nextId = nextInQueue(db, request);
    markStore.setPosition(db, episodeId, null);
    markEpisodes(services, [episodeId], true);
    // The mark alone leaves an episode that was played before, which would then repeat for ever.
    removeEntries(db, QUEUE_ID, [episodeId]);
    return nextId;
  });
}
