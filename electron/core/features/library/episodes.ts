import type { Episode, EpisodeDetail, EpisodeQuery, Page } from '#shared/contract/library.ts';
import type { Uses } from '../../platform/services.ts';
import * as episodeList from '../../store/episode-list.ts';
import type { ListedRow } from '../../store/episode-list.ts';
import * as episodeStore from '../../store/episodes.ts';
import { absolutePath } from '../../store/files.ts';
import { showRow } from '../../store/shows.ts';
import { artUrl } from './art.ts';

type Needs = Uses<'db' | 'config'>;

export function listEpisodes(
  { db, config }: Needs,
  query: EpisodeQuery & { offset: number; limit?: number },
): Page<Episode> {
  const { items, total } = episodeList.page(db, query);
  const folder = config.downloadFolder;
  return { items: items.map((row) => toEpisode(row, folder)), total };
}

export async function episodeDetail({ db, config }: Needs, id: string): Promise<EpisodeDetail> {
  const { notesToHtml } = await import('../../platform/text/notes.ts');
  const show = showRow(db, episodeStore.episodeRow(db, id).show_id);
  const row = episodeList.byId(db, id);
  const notes = episodeStore.notesOf(db, row);
  return {
    ...toEpisode(row, config.downloadFolder),
    notes: notes === null ? null : notesToHtml(notes),
    link: row.link,
    art: artUrl('episode', id, row.image_url) ?? artUrl('show', show.id, show.image_url),
    author: row.author ?? show.author,
    season: row.season,
    number: row.number,
  };
}

export function toEpisode(row: ListedRow, downloadFolder: string): Episode {
  const devices = JSON.parse(row.devices) as [string, string, number, number, number][];
  return {
    id: row.id,
    podcastId: row.show_id,
    podcastTitle: row.show_title,
    guid: row.guid,
    title: row.title,
    publishedAt: row.published_at,
    enclosureUrl: row.enclosure_url,
    durationSeconds: row.duration_seconds,
    played: row.played_at !== null,
    favourite: row.favourite === 1,
    queued: row.queued === 1,
    inInbox: row.in_inbox === 1,
    heardAt: row.played_at ?? row.position_at,
    positionSeconds: row.position_seconds,
    file: row.path === null ? null : absolutePath(downloadFolder, row.path),
    sizeBytes: row.size ?? row.enclosure_length,
    download: row.state,
    devices: devices.map(([id, label, pinned, kept, present]) => ({
      id,
      label,
      pinned: pinned === 1,
      kept: kept === 1,
      present: present === 1,
    })),
  };
}

export function markEpisodes(
  { db, events }: Uses<'db' | 'events'>,
  ids: readonly string[],
  played: boolean,
): void {
  episodeStore.markPlayed(db, ids, played);
  events.changed('library.changed');
}
