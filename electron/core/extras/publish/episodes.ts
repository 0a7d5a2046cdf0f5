import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { MEDIA_TYPES } from '#shared/audio-formats.ts';
import { AppError } from '#shared/errors.ts';
import { episodeDetailsSchema } from '#shared/publication.ts';
import { describeIssues } from '#shared/validation.ts';
import { withoutUndefined } from '#shared/without-undefined.ts';
import type { Uses } from '../../platform/services.ts';
import { toChapters } from './chapters.ts';
import {
  changeShow,
  findEpisode,
  saveEpisode,
  type StoredEpisode,
  type StoredShow,
} from './store.ts';
import { changeAndRemoveUnused, storeFile } from './stored-files.ts';

export async function addEpisode(
  services: Uses<'home' | 'db' | 'events' | 'workers'>,
  show: StoredShow,
  file: string,
  chosen: Record<string, unknown>,
  signal: AbortSignal,
): Promise<StoredEpisode> {
  const { workers } = services;
  if (!(await stat(file)).isFile()) throw new AppError('not-audio', 'It is not a file.');
  const extension = await workers.run('mediaExtension', { file }, signal);
  const [tags, probe, counted] = await Promise.all([
    workers.run('commonTags', { file }, signal),
    workers.run('probeFile', { file }, signal),
    workers.run('countSeconds', { file }, signal),
  ]);
  const parsed = episodeDetailsSchema.safeParse({
    title: tags.title ?? path.parse(file).name,
    description: tags.comment,
    number: tags.track,
    publishedAt: new Date(Math.floor(Date.now() / 1000) * 1000).toISOString(),
    chapters: toChapters(probe.chapters),
    ...withoutUndefined(chosen),
  });
  if (!parsed.success) throw new AppError('invalid-input', describeIssues(parsed.error));
  const details = parsed.data;
  const type = MEDIA_TYPES.get(extension) ?? 'audio/mpeg';
  const audio = await storeFile(services, show, file, { title: details.title, extension, type });
  const id = randomUUID();
  const seconds = counted ?? probe.stream?.seconds ?? null;
  const episode = {
    id,
    guid: id,
    inherited: {},
    details,
    audio,
    durationSeconds: seconds && Math.max(Math.round(seconds), 1),
    transcripts: [],
    art: null,
  };
  changeShow(services, show.id, () => saveEpisode(services, show, episode));
  return episode;
}

export function deleteEpisode(
  services: Uses<'home' | 'db' | 'events'>,
  show: StoredShow,
  episodeId: string,
): Promise<void> {
  return changeAndRemoveUnused(services, show, () => {
    const { id } = findEpisode(services, show, episodeId);
    services.db.run('DELETE FROM published_episodes WHERE id = ?', id);
  });
}
