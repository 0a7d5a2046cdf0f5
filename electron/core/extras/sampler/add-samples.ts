import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { extensionOf } from '#shared/audio-formats.ts';
import type { AddedSamples } from '#shared/contract/extras/sampler.ts';
import { AppError } from '#shared/errors.ts';
import { editSchema, type Edit, type Sample } from '#shared/sampler/pack.ts';
import type { Downloads } from '../../features/downloads/downloads.ts';
import { measureFile } from '../../features/local-files/files.ts';
import { copyFlushed, withStaging } from '../../features/local-files/place-file.ts';
import { readWavFacts } from '../../formats/wav/wav.ts';
import { ifPresent } from '../../platform/failure.ts';
import { renameDurably } from '../../platform/files/rename.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import { withBytes } from '../../platform/media/byte-source.ts';
import { Ffmpeg, isRaw, RAW_RATE } from '../../platform/media/ffmpeg.ts';
import { probeWithFfmpeg } from '../../platform/media/probe-ffmpeg.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow, itemOf } from '../../store/episodes.ts';
import { fileOf } from '../../store/files.ts';
import { channelOf, showRow } from '../../store/shows.ts';
import { changePack, getPack, packFolder, settleSlots } from './packs.ts';
import { failureOf, type SourceFile } from './sources.ts';

export function checkRegion({ from, to }: Edit): void {
  if (from >= (to ?? Infinity))
    throw new AppError('invalid-input', 'The region ends before it starts.');
}

/** Copies sounds into a pack, so that it still exports when their originals are gone. */
export async function addSamples(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  packId: string,
  files: readonly (SourceFile & { edit?: Edit })[],
  job: JobContext,
  slot = 0,
): Promise<AddedSamples> {
  const folder = packFolder(services, getPack(services, packId));
  const added: AddedSamples = { sampleIds: [], errors: [] };
  for (const [at, source] of files.entries()) {
    const { path: file, label, name, credit, edit = editSchema.parse({}) } = source;
    job.progress(at / files.length, name);
    try {
      const facts = await describe(services, file, job.signal);
      checkRegion(edit);
      const copy = await keepCopy(services, file, folder, job.signal);
      const sample = { id: randomUUID(), name, ...facts, file: copy, edit, credit };
      changePack(services, packId, (pack) => {
        const taken = new Set(settleSlots(pack).keys());
        for (const each of pack.samples) taken.add(each.slot);
        let free = slot;
        while (taken.has(free)) free += 1;
        pack.samples.push({ ...sample, slot: free });
      });
      added.sampleIds.push(sample.id);
    } catch (error) {
      job.signal.throwIfAborted();
      added.errors.push(failureOf(label ?? file, error));
    }
  }
  return added;
}

export async function episodeSource(
  services: Uses<'db' | 'config'>,
  downloads: Downloads,
  episodeId: string,
  job: JobContext,
): Promise<SourceFile> {
  const { db } = services;
  const [failure] = (await downloads.fetch([episodeId], job)).errors;
  const file = fileOf(services, episodeId);
  if (failure || file === null)
    throw new AppError(failure?.code ?? 'not-found', failure?.message ?? 'It is not downloaded.');
  const episode = episodeRow(db, episodeId);
  const show = showRow(db, episode.show_id);
  const [item, channel] = [itemOf(db, episode), channelOf(db, show)];
  const license = item.license ?? channel.license ?? item.copyright ?? channel.copyright;
  const credit = {
    title: `${show.title}: ${episode.title}`,
    author: episode.author ?? show.author,
    license,
    url: episode.link ?? show.link,
  };
  return { path: file, name: episode.title, credit };
}

async function describe(
  services: Uses<'home' | 'config' | 'workers'>,
  file: string,
  signal: AbortSignal,
): Promise<Pick<Sample, 'seconds' | 'cues'>> {
  const wav = await withBytes(file, readWavFacts);
  const seconds = isRaw(file)
    ? (await stat(file)).size / 2 / RAW_RATE
    : wav?.seconds ||
      (await services.workers.run('countSeconds', { file }, signal)) ||
      (await services.workers.run('readTags', { file }, signal)).durationSeconds ||
      (await probeWithFfmpeg(new Ffmpeg(services), file, signal)).seconds;
  if (!seconds) throw new AppError('not-audio', 'It holds no audio.');
  return { seconds, cues: wav?.cues ?? [] };
}

/** Named after its content, so that many cuts from one episode share a copy. */
async function keepCopy(
  services: Uses<'workers'>,
  file: string,
  folder: string,
  signal: AbortSignal,
): Promise<string> {
  const { hash } = await measureFile(services, file, signal);
  const name = `${hash.slice(0, 24)}.${extensionOf(file).replace(/\W/g, '').slice(0, 8) || 'audio'}`;
  if (await ifPresent(stat(path.join(folder, name)))) return name;
  await withStaging(folder, randomUUID(), async (staged) => {
    await copyFlushed(file, staged);
    await renameDurably(staged, path.join(folder, name));
  });
  return name;
}
