import { rm } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { cancelled } from '../failure.ts';
import { showCredentials } from '../feeds/login.ts';
import { measureFile, recordFile, type FileState } from '../library/files.ts';
import { episodeRow, showRow, type EpisodeRow, type ShowRow } from '../library/rows.ts';
import type { Services } from '../services.ts';
import {
  IS_SAME,
  partialFile,
  receivedBytes,
  updateDownload,
  type DownloadRow,
} from './download-rows.ts';
import { episodeTags } from './episode-tags.ts';
import {
  adoptTwin,
  copyFlushed,
  flush,
  placeFile,
  requireDownloadFolder,
  withStaging,
  type Placement,
} from './place-file.ts';
import { cutOff, transfer } from './transfer.ts';

interface Attempt {
  services: Services;
  download: DownloadRow;
  episode: EpisodeRow;
  show: ShowRow;
  partial: string;
  signal: AbortSignal;
}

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
    const placement = JSON.parse(download.placing) as Placement;
    if (await adoptTwin(services, placement, (...file) => finish(attempt, ...file))) return;
  }
  await store(attempt, await receive(attempt));
}

/** Returns the extension of what came. */
async function receive(attempt: Attempt): Promise<string> {
  const { services, download, episode, show, partial: file, signal } = attempt;
  const { db, http, workers } = services;
  const url = episode.enclosure_url;
  if (url === null) {
    throw new AppError('not-found', 'Its file is gone, and it has no address. Add the file again.');
  }
  const held = receivedBytes(services, episode.id);
  const { certain } = await transfer(http, {
    request: { url, credentials: await showCredentials(services, show), signal },
    file,
    held: { ...download, bytes: held },
    onRestart: (version) => updateDownload(db, download, version),
  });
  const size = receivedBytes(services, episode.id);
  const inDoubt = !certain && size !== episode.enclosure_length;
  const extension = await workers.run('mediaExtension', { file }).catch(async (error: unknown) => {
    if (!(error instanceof AppError) || error.code !== 'not-audio') throw error;
    if (inDoubt && (await workers.run('looksCutOff', { file, extension: null }))) throw cutOff(url);
    await rm(file);
    throw new AppError(
      'not-audio',
      `What ${new URL(url).host} sent is no episode. ${error.message}`,
    );
  });
  if (inDoubt) {
    // A cut between two frames leaves no trace, so less than the feed promised must come twice.
    const unconfirmed = size < (episode.enclosure_length ?? 0) && (held === 0 || size < held);
    if (unconfirmed || (await workers.run('looksCutOff', { file, extension }))) throw cutOff(url);
  }
  // From here on, another attempt needs no network.
  updateDownload(db, download, { total_bytes: size });
  return extension;
}

async function store(attempt: Attempt, extension: string): Promise<void> {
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
    const placement = { ...names, folder, content };
    updateDownload(services.db, download, { placing: JSON.stringify(placement) });
    await placeFile(services, staged, placement, (...placed) => finish(attempt, ...placed));
  });
}

function finish({ services, download }: Attempt, file: string, state: FileState): void {
  const { row, episode_id } = download;
  // Another process may have cancelled it a moment ago.
  if (services.db.run(`DELETE FROM downloads WHERE ${IS_SAME}`, { row, episode_id }) === 0)
    throw cancelled();
  recordFile(services, episode_id, file, state);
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
