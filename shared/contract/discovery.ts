import { z } from 'zod';
import { id, takes } from './channel.ts';
import { feedUrlSchema, feedLogin } from './feeds.ts';
import type { FeedFailure, Show } from './library.ts';

/** A show as a directory or a web page lists it. */
export interface FoundShow {
  title: string;
  author: string | null;
  /** Null where the directory does not reveal the feed's URL. */
  url: string | null;
  /** URL of the cached cover, relative to the interface. Loading it may fail. */
  art: string | null;
  episodeCount: number | null;
  latestAt: string | null;
  /** The subscription to it, if there is one. */
  showId: string | null;
}

export interface SearchResults {
  shows: (FoundShow & { directories: string[] })[];
  /** One for each directory that failed while another answered. */
  notices: string[];
}

/** How to reach a feed that was found. */
export interface FeedAccess {
  /** Like `url`, but with any user name and password that were typed into the URL. */
  address: string;
  /** Whether the request's login applies to this feed. A login is sent only to its own origin. */
  usesLogin: boolean;
}

export interface FeedChoice extends FoundShow, FeedAccess {
  url: string;
  /** Why the feed could not be read. */
  problem: string | null;
}

export interface ShowPreview extends FeedChoice {
  /** Untrusted HTML. */
  description: string | null;
  link: string | null;
  /** Newest first. */
  latest: { title: string; publishedAt: string | null; durationSeconds: number | null }[];
}

export type Discovery =
  | ({ kind: 'results' } & SearchResults)
  | { kind: 'choice'; feeds: FeedChoice[] }
  | { kind: 'preview'; show: ShowPreview }
  | { kind: 'locked'; address: string; host: string; wasRefused: boolean };

/** Becomes the job's subject, so that the caller can find its own job and cancel it. */
const ticket = id.optional();

export const discoveryChannels = {
  /** A job of kind `discover`. Fails only when every directory does. */
  'discovery.search': takes({ words: z.string().trim().min(1).max(500) }).returns<SearchResults>(),
  /** A job of kind `discover`, for whatever was typed into the Add box. Stores nothing. */
  'discovery.find': takes({
    text: z.string().trim().min(1).max(8000),
    login: feedLogin.optional(),
    ticket,
  }).returns<Discovery>(),
  /** Like `shows.subscribe`, for web pages and Apple Podcasts links too. */
  'discovery.subscribe': takes({
    urls: z.array(feedUrlSchema).min(1),
    login: feedLogin.optional(),
    ticket,
  }).returns<{ shows: Show[]; errors: FeedFailure[] }>(),
};
