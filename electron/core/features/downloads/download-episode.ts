import path from 'node:path';
import type { FetchedVersion } from '#shared/contract/downloads.ts';
import { cancelled } from '../../platform/failure.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import { unlessAborted } from '../../platform/jobs/unless-aborted.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { recordFetched } from '../../store/downloads/versions.ts';
import { episodeRow } from '../../store/episodes.ts';
import { fileOf, recordFile } from '../../store/files.ts';
import { showRow } from '../../store/shows.ts';
import { noteUpkeep } from '../../store/upkeep-rules.ts';
import {
  folderProblem,
  FolderUnavailable,
  requireDownloadFolder,
} from '../local-files/download-folder.ts';
import { runFileCommand } from '../local-files/file-command.ts';
import { isUntouched, measureFile } from '../local-files/files.ts';
import { lengthOf } from '../local-files/lengths.ts';
import {
  adoptIdenticalFile,
  copyFlushed,
  folderFor,
  placeFile,
  withStaging,
  type Placement,
} from '../local-files/place-file.ts';
import { copyWithTags, episodeTags, isTaggable } from './episode-tags.ts';
import { stemFor } from './file-name.ts';
import { partialFile } from './partial-files.ts';
import { receive, type Attempt, type Received } from './receive.ts';
import type { Served } from './served.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art' | 'log'
>;

/** Saved before a file gets its name, so that the next attempt can find the file after a crash. */
type Intent = Placement & { fetched?: FetchedVersion; served?: Served | null };

/** One attempt, by the holder of the download's lock. Success takes the download off the list. */
export async function downloadEpisode(
  services: Needs,
  download: queue.DownloadRow,
  signal: AbortSignal,
): Promise<void> {
  const episode = episodeRow(services.db, download.episode_id);
  const show = showRow(services.db, episode.show_id);
  const partial = partialFile(services, episode.id);
  const attempt = { services, download, episode, show, partial, signal };
  await failIfFolderIsAway(services);
  const intent = JSON.parse(download.placing ?? 'null') as Intent | null;
  const isPlaced =
    intent !== null &&
    (await adoptIdenticalFile(services, intent, (...file) => finish(attempt, intent, ...file)));
  if (!isPlaced) {
    await saveReceived(attempt, await receive(attempt)).catch(async (error: unknown) => {
      // A disk that is pulled in mid-copy gives any kind of error.
      await failIfFolderIsAway(services);
      throw error;
    });
  }
  const file = fileOf(services, episode.id);
  if (file !== null) await runFileCommand(services, 'downloaded', episode.id, file);
}

async function failIfFolderIsAway(services: Uses<'home' | 'db' | 'config'>): Promise<void> {
  const problem = await folderProblem(services);
  if (problem !== null) throw new FolderUnavailable(problem);
}

async function saveReceived(attempt: Attempt, { extension, fetched }: Received): Promise<void> {
  const { services, download, episode, show, partial: file, signal } = attempt;
  const { db, config, log } = services;
  const { tag_version, file_times_published } = config.values;
  const served = JSON.parse(queue.find(db, episode.id)?.served ?? 'null') as Served | null;
  // Cancelling leaves the request for a cover running, because other downloads share it.
  const tags =
    isTaggable(extension) && tag_version !== 'off'
      ? await unlessAborted(episodeTags(services, show, episode), signal)
      : null;
  await requireDownloadFolder(services);
  const folder = folderFor(services, show.folder);
  await withStaging(folder, episode.id, async (staged) => {
    if (tags === null) {
      await copyFlushed(file, staged);
    } else {
      const keptBecause = await copyWithTags(services, { file, target: staged, extension }, tags);
      if (keptBecause) log(`${episode.id} keeps its tag: ${keptBecause}`);
      await userDisk.flushFile(staged);
    }
    signal.throwIfAborted();
    if (file_times_published && episode.published_at !== null) {
      // Some disks cannot set a file's time. The download still succeeds.
      await userDisk
        .utimes(staged, new Date(), new Date(episode.published_at))
        .catch(() => undefined);
    }
    const content = await measureFile(services, staged);
    // If measuring fails, the download still succeeds and is measured later.
    await lengthOf(services, { file: staged, hash: content.hash }).catch(() => null);
    const stem = stemFor(attempt, extension, served);
    const names = { showId: show.id, episodeId: episode.id, stem, extension };
    const placement = { ...names, folder, content, fetched, served };
    queue.update(db, download, { placing: JSON.stringify(placement) });
    if (await replaceOlder(attempt, placement, staged)) return;
    await placeFile(services, staged, placement, (...placed) =>
      finish(attempt, placement, ...placed),
    );
  });
}

/** A newer copy takes the place of the old one only if the user has not changed the old one. */
async function replaceOlder(attempt: Attempt, intent: Intent, staged: string): Promise<boolean> {
  const { services, episode, signal } = attempt;
  const old = fileOf(services, episode.id);
  if (old === null || path.extname(old) !== `.${intent.extension}`) return false;
  if (!(await isUntouched(services, episode.id))) return false;
  signal.throwIfAborted();
  await userDisk.renameDurably(staged, old);
  const state = { ...intent.content, modifiedMs: (await userDisk.stat(old)).mtimeMs };
  // The old content is gone now, even if the download turns out to be cancelled.
  services.db.transaction(() => {
    if (fileOf(services, episode.id) === old) recordFile(services, episode.id, old, state);
  });
  services.db.transaction(() => finish(attempt, intent, old, state));
  return true;
}

function finish(
  { services, download }: Attempt,
  { fetched, served }: Intent,
  file: string,
  state: FileState,
): void {
  const { episode_id } = download;
  // Another process may have cancelled it a moment ago.
  if (!queue.complete(services.db, download)) throw cancelled();
  recordFile(services, episode_id, file, state);
  noteUpkeep(services.db, episode_id, {
    server_modified_at: served?.modifiedAt ?? null,
    declined: 0,
  });
  if (fetched) recordFetched(services.db, episode_id, fetched, state.hash);
}
