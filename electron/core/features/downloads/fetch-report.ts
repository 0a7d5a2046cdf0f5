import type { DownloadProgress, DownloadReport } from '#shared/contract/downloads.ts';
import type { Database } from '../../platform/db/database.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { episodeRow } from '../../store/episodes.ts';
import { findMissing } from '../local-files/files.ts';
import { MAX_FETCH_WAIT_MS } from './retry.ts';

/** The wanted episodes whose downloads are running, or will be tried again soon. */
export function pendingDownloads(db: Database, wanted: ReadonlySet<string>): Set<string> {
  const live = queue.dueEpisodeIds(db, Date.now() + MAX_FETCH_WAIT_MS);
  return new Set(live.filter((id) => wanted.has(id)));
}

export function reportProgress(
  job: JobContext,
  count: number,
  pending: ReadonlySet<string>,
  active: readonly DownloadProgress[],
): void {
  const ended = count - pending.size;
  const begun = active
    .filter(({ episodeId }) => pending.has(episodeId))
    .reduce((sum, each) => sum + (each.totalBytes ? each.receivedBytes / each.totalBytes : 0), 0);
  job.progress((ended + begun) / count, `${ended} of ${count} downloaded`);
}

export async function reportOn(
  services: Uses<'db' | 'config'>,
  episodeIds: readonly string[],
): Promise<DownloadReport> {
  const isMissing = await findMissing(services, episodeIds);
  const errors = episodeIds
    .filter((id) => isMissing(id) || queue.find(services.db, id) !== undefined)
    .map((episodeId) => {
      const download = queue.find(services.db, episodeId);
      return {
        episodeId,
        title: episodeRow(services.db, episodeId).title,
        code: download?.error_code ?? 'cancelled',
        message: download?.error ?? `The download was ${download ? 'paused' : 'cancelled'}.`,
      };
    });
  return { downloaded: episodeIds.length - errors.length, errors };
}
