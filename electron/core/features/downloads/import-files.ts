import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { toFailure } from '../../platform/failure.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { listFiles } from '../../platform/files/list-files.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { byGuid, createEpisode, episodeRow } from '../../store/episodes.ts';
import { recordFile } from '../../store/files.ts';
import { indexEpisodes, searchable } from '../../store/search-index.ts';
import { importedFilesShow, showRow, type ShowRow } from '../../store/shows.ts';
import { requireDownloadFolder } from '../local-files/download-folder.ts';
import { findMissing, hasFile, measureFile } from '../local-files/files.ts';
import { lengthOf } from '../local-files/lengths.ts';
import { copyFlushed, placeFile, withStaging } from '../local-files/place-file.ts';
import { clearLeftovers, IMPORT_PREFIX, tryDownloadLock } from './download-lock.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'workers' | 'log'>;

/** Copies audio files, and those in folders, into the library. A bad file does not stop the others. */
export async function importFiles(
  services: Needs,
  paths: readonly string[],
  job: JobContext,
): Promise<{ episodeIds: string[]; errors: string[] }> {
  const errors: string[] = [];
  const refuse = (file: string, error: unknown): void => {
    job.signal.throwIfAborted();
    errors.push(`${path.basename(file)}: ${toFailure(error).message}`);
  };
  await clearLeftovers(services);
  const files = await listFiles(paths, job.signal, refuse);
  const episodeIds = new Set<string>();
  for (const [index, file] of files.entries()) {
    job.signal.throwIfAborted();
    job.progress(index / files.length, path.basename(file));
    try {
      episodeIds.add(await importFile(services, file, job.signal));
    } catch (error) {
      refuse(file, error);
    }
  }
  return { episodeIds: [...episodeIds], errors };
}

async function importFile(services: Needs, file: string, signal: AbortSignal): Promise<string> {
  const { db, workers } = services;
  const extension = await workers.run('mediaExtension', { file }, signal);
  const { hash } = await measureFile(services, file, signal);
  const show = importedFilesShow(db);
  // The hash identifies the episode, so importing a deleted file again finds the same episode.
  const guid = `sha256:${hash}`;
  const find = (): string | undefined => byGuid(db, show.id, guid)?.id;
  const known = find();
  if (known !== undefined && (await hasFile(services, known))) return known;

  const tags = await workers.run('readTags', { file }, signal);
  const title = tags.title ?? path.parse(file).name;
  const create = (): string => {
    const { row, id } = createEpisode(db, show.id, {
      guid,
      title,
      author: tags.artist,
      number: tags.track,
      duration_seconds: tags.durationSeconds,
      published_at: new Date().toISOString(),
      digest: '',
    });
    indexEpisodes(db, show.title, [{ row, title, words: searchable(tags.artist ?? '') }]);
    return id;
  };
  const names = { show, stem: title, extension };
  return copyIn(services, file, names, signal, (copied) => {
    if (copied.hash !== hash) throw new AppError('busy', 'It changed while it was being copied.');
    return db.transaction(() => find() ?? create());
  });
}

/** Makes a copy of another app's download the file of an episode. */
export async function importEpisodeFile(
  services: Needs,
  episodeId: string,
  file: string,
  signal: AbortSignal,
): Promise<void> {
  const { show_id, title } = episodeRow(services.db, episodeId);
  const extension = await services.workers.run('mediaExtension', { file }, signal);
  const names = { show: showRow(services.db, show_id), stem: title, extension };
  await copyIn(services, file, names, signal, () => episodeId);
}

/** `episodeFor` is called once the copy is complete. */
async function copyIn(
  services: Needs,
  file: string,
  { show, ...name }: { show: ShowRow; stem: string; extension: string },
  signal: AbortSignal,
  episodeFor: (copied: FileState) => string,
): Promise<string> {
  const folder = path.join(await requireDownloadFolder(services), show.folder);
  // A killed process leaves the lock file behind, whose name lets `clearLeftovers` find the copy.
  const key = IMPORT_PREFIX + randomUUID();
  const lock = tryDownloadLock(services, key);
  return withStaging(folder, key, async (staged) => {
    await copyFlushed(file, staged);
    const content = await measureFile(services, staged);
    await lengthOf(services, { file: staged, hash: content.hash }).catch(() => null);
    signal.throwIfAborted();
    const episodeId = episodeFor(content);
    const placement = { showId: show.id, episodeId, folder, ...name, content };
    const isMissing = await findMissing(services, [episodeId]);
    await placeFile(services, staged, placement, (placed, state) => {
      if (!isMissing(episodeId)) throw new AppError('busy', 'It has just been added.');
      recordFile(services, episodeId, placed, state);
    }).catch((error: unknown) => {
      if (isMissing(episodeId)) throw error;
    });
    return episodeId;
  }).finally(() => lock?.release());
}
