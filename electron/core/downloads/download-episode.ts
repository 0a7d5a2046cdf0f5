import path from 'node:path';
import type { FetchedVersion } from '#shared/contract/downloads.ts';
import { cancelled } from '../failure.ts';
import { measureFile, recordFile, type FileState } from '../library/files.ts';
import { episodeRow, showRow } from '../library/rows.ts';
import type { Services } from '../services.ts';
import { IS_SAME, partialFile, updateDownload, type DownloadRow } from './download-rows.ts';
import { episodeTags } from './episode-tags.ts';
import { recordFetched } from './episode-versions.ts';
import {
  adoptTwin,
  copyFlushed,
  flush,
  placeFile,
  requireDownloadFolder,
  withStaging,
  type Placement,
} from './place-file.ts';
import { receive, type Attempt, type Received } from './receive.ts';

/** What is recorded before a file gets its name. */
type Intent = Placement & { fetched?: FetchedVersion };

/** One attempt, by the holder of the download's lock. Success takes the download off the list. */
export async function downloadEpisode(
  services: Services,
  download: DownloadRow,
  signal: AbortSignal,
): Promise<void> {
  const episode = episodeRow(services.db, download.episode_id);
  const show = showRow(services.db, episode.show_id);
  const partial = partialFile(services, episode.id);
  const attempt = { services, download, episode, show, partial, signal };
  requireDownloadFolder(services);
  if (download.placing !== null) {
    const placement = JSON.parse(download.placing) as Intent;
    if (await adoptTwin(services, placement, (...file) => finish(attempt, placement, ...file)))
      return;
  }
  await store(attempt, await receive(attempt));
}

async function store(attempt: Attempt, { extension, fetched }: Received): Promise<void> {
  const { services, download, episode, show, partial: file, signal } = attempt;
  const tags =
    extension === 'mp3' ? await untilAborted(episodeTags(services, show, episode), signal) : null;
  const folder = path.join(requireDownloadFolder(services), show.folder);
  await withStaging(folder, episode.id, async (staged) => {
    if (tags === null) {
      await copyFlushed(file, staged);
    } else {
      const result = await services.workers.run('writeTags', { file, target: staged, tags });
      if (result.keptBecause) services.log(`${episode.id} keeps its tag: ${result.keptBecause}`);
      await flush(staged);
    }
    signal.throwIfAborted();
    const content = await measureFile(services, staged);
    const names = { showId: show.id, episodeId: episode.id, stem: episode.title, extension };
    const placement = { ...names, folder, content, fetched };
    updateDownload(services.db, download, { placing: JSON.stringify(placement) });
    await placeFile(services, staged, placement, (...placed) =>
      finish(attempt, placement, ...placed),
    );
  });
}

function finish(
  { services, download }: Attempt,
  { fetched }: Intent,
  file: string,
  state: FileState,
): void {
  const { row, episode_id } = download;
  // Another process may have cancelled it a moment ago.
  if (services.db.run(`DELETE FROM downloads WHERE ${IS_SAME}`, { row, episode_id }) === 0)
    throw cancelled();
  recordFile(services, episode_id, file, state);
  if (fetched) recordFetched(services.db, episode_id, fetched, state.hash);
}

/** A cover's request is shared with others, so it is left to run. */
function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(cancelled());
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
