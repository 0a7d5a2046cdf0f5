import { z } from 'zod';
import type { ErrorCode } from '../errors.ts';
import { filePath, id, ids, takes } from './channel.ts';

/**
 * `waiting` is the pause before an automatic retry, or without `retryAt` for the downloads folder to
 * return. A finished download leaves the list.
 */
export type DownloadState = 'queued' | 'active' | 'waiting' | 'paused' | 'failed';

export interface DownloadProgress {
  episodeId: string;
  receivedBytes: number;
  totalBytes: number | null;
  bytesPerSecond: number;
}

export interface Download extends DownloadProgress {
  title: string;
  podcastId: string;
  podcastTitle: string;
  state: DownloadState;
  error: string | null;
  retryAt: string | null;
}

export interface DownloadReport {
  downloaded: number;
  errors: { episodeId: string; title: string; code: ErrorCode; message: string }[];
}

/** One downloadable version of an episode: its enclosure, or a `podcast:alternateEnclosure`. */
export interface EpisodeVersion {
  key: string;
  isMain: boolean;
  title: string | null;
  /** `mp3`, `aac`, `opus`, `vorbis`, `flac`, `wav` or `video`. */
  format: string | null;
  length: number | null;
  /** Bits a second. */
  bitrate: number | null;
  height: number | null;
  language: string | null;
  /** Its `rel`, such as a director's cut. Null for the episode itself. */
  content: string | null;
}

/** There is no failed status, because a file that fails the check is deleted. */
export interface IntegrityCheck {
  status: 'verified' | 'unchecked';
  reason: string;
}

export interface FetchedVersion {
  version: EpisodeVersion;
  /** Null where the feed gave no hash and no signature. */
  check: IntegrityCheck | null;
}

export interface VersionListing {
  /** The main enclosure first. */
  versions: EpisodeVersion[];
  /** The key that the user chose for this episode, and the one that the settings lead to. */
  chosen: string | null;
  preferred: string | null;
  /** The version that was downloaded. */
  fetched: FetchedVersion | null;
}

export interface PublisherKey {
  fingerprint: string;
  name: string;
}

export const downloadChannels = {
  /** Active ones first, then in the order asked for. */
  'downloads.list': takes({}).returns<Download[]>(),
  'downloads.count': takes({}).returns<number>(),
  /** Queues and returns at once. Also resumes a paused download and retries a failed one. */
  'downloads.start': takes({ episodeIds: ids }).returns(),
  'downloads.pause': takes({ episodeIds: ids }).returns(),
  /** Drops the download and what it has fetched so far. */
  'downloads.cancel': takes({ episodeIds: ids }).returns(),
  /**
   * A job of kind `download` that ends when the chosen episodes are downloaded. `new` is each show's
   * unplayed episodes since subscribing, with the newest one at that time, as far as its upkeep rules
   * allow; a number is the newest N.
   */
  'downloads.fetch': takes({
    showId: id.optional(),
    choice: z.union([z.enum(['new', 'all']), z.int().min(1)]).default('new'),
  }).returns<DownloadReport>(),
  'downloads.deleteFiles': takes({ episodeIds: ids }).returns<{ deletedFiles: number }>(),
  'downloads.versions': takes({ episodeId: id }).returns<VersionListing>(),
  /** Null follows the settings. An unfinished download starts over; a finished one stays. */
  'downloads.chooseVersion': takes({ episodeId: id, key: id.nullable() }).returns(),
  /** Public PGP keys. `settings.changed` announces changes. */
  'downloads.keys': takes({}).returns<PublisherKey[]>(),
  'downloads.addKeys': takes({ text: z.string().max(1_000_000) }).returns(),
  'downloads.removeKey': takes({ fingerprint: id }).returns(),
  /** Measures downloads whose real length is not known yet. It starts no file after `maxSeconds`. */
  'downloads.measure': takes({
    showId: id.optional(),
    maxSeconds: z.number().positive().optional(),
  }).returns(),
  /** `problem` says why the folder cannot be used. `downloads.changed` announces changes. */
  'downloads.folder': takes({}).returns<{ path: string; problem: string | null }>(),
  /** Accepts the folder as the real one, although it is missing, empty or without its marker. */
  'downloads.useFolder': takes({}).returns(),
  /** A job of kind `move-downloads`. */
  'downloads.moveFolder': takes({ path: filePath }).returns<{ moved: number; errors: string[] }>(),
};

export interface DownloadEvents {
  /** The list or a state in it changed. */
  'downloads.changed': null;
  /** The user's command after a download or a deletion. */
  'downloads.commandFailed': { message: string };
  /** All active downloads, a few times a second. */
  'downloads.progress': DownloadProgress[];
}
