import { id, ids, takes } from './channel.ts';
import type { DownloadReport } from './downloads.ts';

export const awaitedChannels = {
  /**
   * A job of kind `download`, for the episodes that a plan is waiting for. Unlike `sync.prepare`,
   * a plan knows what has been heard on the player since the last sync.
   */
  'sync.fetchAwaited': takes({ deviceId: id, episodeIds: ids }).returns<DownloadReport>(),
};
