import { z } from 'zod';
import type { ErrorCode } from '../errors.ts';
import type { FeedChapter } from '../feed/model.ts';
import { episodeSort, playlistRule } from '../playlist-rule.ts';
import { id, ids, takes } from './channel.ts';
import type { DownloadState } from './downloads.ts';
import { feedLogin } from './feeds.ts';

export interface Show {
  id: string;
  title: string;
  /** Null for the show that holds files brought in from the desktop. */
  url: string | null;
  author: string | null;
  /** Untrusted HTML. */
  description: string | null;
  link: string | null;
  /** URL of the cached cover, relative to the interface. Loading it may fail. */
  art: string | null;
  episodeCount: number;
  unplayedCount: number;
  downloadedCount: number;
  refreshedAt: string | null;
  /** Why the last refresh failed. */
  error: string | null;
  tags: string[];
  /** Meant to be heard from the first episode on. */
  serial: boolean;
  paused: boolean;
  /** Its server says that it is gone for good. */
  ended: boolean;
  hasLogin: boolean;
  hasOlderPages: boolean;
  /** The user's interval. Without one, the schedule follows how often the show publishes. */
  refreshMinutes: number | null;
  nextRefreshAt: string | null;
}

export interface Episode {
  id: string;
  podcastId: string;
  podcastTitle: string;
  guid: string | null;
  title: string;
  publishedAt: string | null;
  enclosureUrl: string | null;
  durationSeconds: number | null;
  played: boolean;
  favourite: boolean;
  queued: boolean;
  inInbox: boolean;
  /** When it was finished, or else last listened to. */
  heardAt: string | null;
  /** Where listening stopped. */
  positionSeconds: number | null;
  /** Absolute path of the downloaded file. */
  file: string | null;
  /** The file's size, or else the feed's hint. */
  sizeBytes: number | null;
  download: DownloadState | null;
  /** Known devices that hold the episode, or to which it is pinned. One that is pinned and not kept was sent. */
  devices: { id: string; label: string; pinned: boolean; kept: boolean; present: boolean }[];
}

export interface EpisodeDetail extends Episode {
  /** Untrusted HTML. */
  notes: string | null;
  link: string | null;
  art: string | null;
  author: string | null;
  season: number | null;
  number: number | null;
}

export interface EpisodeChapter extends FeedChapter {
  /** Null where it lasts to the end. */
  endSeconds: number | null;
  /** False for a marker that only changes the picture or link, and is not listed. */
  toc: boolean;
}

export interface EpisodeChapters {
  chapters: EpisodeChapter[];
  soundbites: { startSeconds: number; endSeconds: number; title: string | null }[];
}

export interface Page<Item> {
  items: Item[];
  total: number;
}

export interface FeedFailure {
  url: string;
  code: ErrorCode;
  message: string;
}

export const episodeFilter = z.enum([
  'all',
  'unplayed',
  'started',
  'played',
  'favourite',
  'downloaded',
  'on-device',
]);
export type EpisodeFilter = z.infer<typeof episodeFilter>;

const episodeQuery = {
  showId: id.optional(),
  /** Of shows with this tag. */
  tag: z.string().max(100).optional(),
  /** History has the latest heard first, whatever the sort. */
  view: z.enum(['inbox', 'history']).optional(),
  filter: episodeFilter.optional(),
  sort: episodeSort.optional(),
  /** Words that must all occur in the title, the notes, the people or the show's title. */
  search: z.string().max(500).optional(),
  /** The maximum length of the list, which keeps a search for a common word quick. */
  most: z.int().min(1).optional(),
  /** A playlist, or a rule that is yet to be saved, takes the place of all the above. */
  playlistId: id.optional(),
  rule: playlistRule.optional(),
};
export type EpisodeQuery = z.infer<z.ZodObject<typeof episodeQuery>>;

export const libraryChannels = {
  'shows.list': takes({}).returns<Show[]>(),
  /** By id, feed URL or title. */
  'shows.find': takes({ name: z.string().min(1) }).returns<Show>(),
  /** A job of kind `subscribe`. A feed that is already subscribed counts as a success. */
  'shows.subscribe': takes({
    urls: z.array(z.string().max(8000)).min(1),
    login: feedLogin.optional(),
  }).returns<{
    shows: Show[];
    errors: FeedFailure[];
  }>(),
  /** Subscribing again brings back the played marks and any files that were kept. */
  'shows.unsubscribe': takes({ showId: id, deleteFiles: z.boolean().default(false) }).returns<{
    deletedFiles: number;
  }>(),
  /** A null login removes the stored one. */
  'shows.configure': takes({
    showId: id,
    paused: z.boolean().optional(),
    refreshMinutes: z.int().min(5).max(525_600).nullable().optional(),
    tags: z.array(z.string().trim().min(1).max(100)).optional(),
    login: feedLogin.nullable().optional(),
  }).returns(),
  /** A job of kind `refresh`, for a feed that comes in pages. */
  'shows.loadOlder': takes({ showId: id }).returns<{ newEpisodes: number }>(),
  /** A job of kind `refresh`. Paused and ended shows are refreshed only when named. */
  'shows.refresh': takes({ showId: id.optional() }).returns<{
    newEpisodes: number;
    errors: FeedFailure[];
  }>(),
  /** Newest first unless sorted. Without a limit, all of them. */
  'episodes.list': takes({
    ...episodeQuery,
    offset: z.int().min(0).default(0),
    limit: z.int().min(1).optional(),
  }).returns<Page<Episode>>(),
  /** In the order of `episodes.list`, for selections that span pages. */
  'episodes.ids': takes(episodeQuery).returns<string[]>(),
  'episodes.get': takes({ episodeId: id }).returns<EpisodeDetail>(),
  'episodes.mark': takes({ episodeIds: ids, played: z.boolean() }).returns<{ marked: number }>(),
};

export interface LibraryEvents {
  'library.changed': null;
}
