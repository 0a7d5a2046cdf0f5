import { z } from 'zod';
import type { ErrorCode } from '../errors.ts';
import { filePath, id, ids, takes } from './channel.ts';

/** `waiting` is the pause before an automatic retry. A finished download leaves the list. */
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

export const downloadChannels = {
  /** Active ones first, then in the order asked for. */
  'downloads.list': takes({}).returns<Download[]>(),
  /** Queues and returns at once. Also resumes a paused download and retries a failed one. */
  'downloads.start': takes({ episodeIds: ids }).returns(),
  'downloads.pause': takes({ episodeIds: ids }).returns(),
  /** Drops the download and what it has fetched so far. */
  'downloads.cancel': takes({ episodeIds: ids }).returns(),
  /**
   * A job of kind `download` that ends when the chosen episodes are in. `new` is each show's
   * unplayed episodes since subscribing, with the newest one at that time; a number is the newest N.
   */
  'downloads.fetch': takes({
    showId: id.optional(),
    choice: z.union([z.enum(['new', 'all']), z.int().min(1)]).default('new'),
  }).returns<DownloadReport>(),
  'downloads.deleteFiles': takes({ episodeIds: ids }).returns<{ deletedFiles: number }>(),
  /** A job of kind `move-downloads`. */
  'downloads.moveFolder': takes({ path: filePath }).returns<{ moved: number; errors: string[] }>(),
};

export interface DownloadEvents {
  /** The list or a state in it changed. */
  'downloads.changed': null;
  /** All active downloads, a few times a second. */
  'downloads.progress': DownloadProgress[];
}
