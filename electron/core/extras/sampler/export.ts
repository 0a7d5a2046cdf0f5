import path from 'node:path';
import type { ExportReport, SourceFailure } from '#shared/contract/extras/sampler.ts';
import { AppError } from '#shared/errors.ts';
import { layOut, type SlotFile } from '#shared/sampler/layout.ts';
import type { Credit, Edit, PackOptions } from '#shared/sampler/pack.ts';
import type { SamplerSpec } from '#shared/sampler/specs.ts';
import { ProcessingCache } from '../../features/processing/cache.ts';
import { sliceFileOf } from '../../formats/wav/slice-file.ts';
import { makeFolder } from '../../platform/files/make-folder.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import { Ffmpeg } from '../../platform/media/ffmpeg.ts';
import type { Uses } from '../../platform/services.ts';
import { lockPlace } from '../../storage/device-lock.ts';
import { FolderStorage } from '../../storage/folder/folder-storage.ts';
import { ExportFolder } from './export-folder.ts';
import { radioSettings } from './radio.ts';
import { decodeAll } from './render/decode.ts';
import type { Analysed } from './render/tasks.ts';
import { failureOf } from './sources.ts';

export interface ExportSource {
  path: string;
  /** What it is called in the report. */
  label: string;
  name: string;
  slot: number;
  edit: Edit;
  credit: Credit | null;
}

type Ready = ExportSource & Analysed & { id: string };

/** Decodes and measures each source. One that fails is reported and left out. */
export async function prepareSounds(
  services: Uses<'home' | 'config' | 'workers'>,
  format: Pick<SamplerSpec['format'], 'sampleRate' | 'channels'>,
  sources: readonly ExportSource[],
  scratch: string,
  job: JobContext,
): Promise<{ sounds: Ready[]; errors: SourceFailure[] }> {
  const { signal } = job;
  const decodings = sources.map(({ path: source, edit }, at) => ({
    source,
    edit,
    pcm: { ...format, file: path.join(scratch, `${at}.pcm`) },
  }));
  let decoded = 0;
  const onDecoded = (count: number): void =>
    job.progress(
      (decoded += count) / sources.length / 2,
      `Reading ${decoded} of ${sources.length}`,
    );
  services.workers.warmUp('analyseSound');
  const failures = await decodeAll(new Ffmpeg(services), decodings, { signal, onDecoded });
  const results = await Promise.all(
    decodings.map(async (decoding, at): Promise<Ready | SourceFailure> => {
      const source = sources[at] as ExportSource;
      try {
        if (failures.has(decoding)) throw failures.get(decoding);
        const analysed = await services.workers.run('analyseSound', decoding, signal);
        if (analysed.frames === 0)
          throw new AppError(
            'not-audio',
            source.edit.from > 0 ? 'Its region holds no audio.' : 'It holds no audio.',
          );
        return { ...source, ...analysed, id: String(at) };
      } catch (error) {
        return failureOf(source.label, error);
      }
    }),
  );
  signal.throwIfAborted();
  return {
    sounds: results.filter((result) => 'pcm' in result),
    errors: results.filter((result) => 'code' in result),
  };
}

export async function withScratch<Value>(
  services: Uses<'home' | 'config'>,
  work: (folder: string) => Promise<Value>,
): Promise<Value> {
  const { folder, close } = await new ProcessingCache(services).workspace();
  try {
    return await work(folder);
  } finally {
    await close();
  }
}

/** Fills the free slots of a folder. Nothing arrives there until everything is ready, so a cancel leaves it as it was. */
export async function exportSounds(
  services: Uses<'home' | 'db' | 'config' | 'workers'>,
  {
    spec,
    options,
    sources,
    out,
  }: { spec: SamplerSpec; options: PackOptions; sources: readonly ExportSource[]; out: string },
  job: JobContext,
): Promise<ExportReport> {
  const settings = spec.radioSettings ? radioSettings(services.db, options.settings) : null;
  return withScratch(services, async (scratch) => {
    const { sounds, errors } = await prepareSounds(services, spec.format, sources, scratch, job);
    if (sounds.length === 0) return { folder: out, files: [], warnings: [], errors };
    await makeFolder(out);
    const storage = await FolderStorage.open(services.workers, out);
    const lock = lockPlace(out);
    if (!lock) throw new AppError('busy', `${out} is being written to. Wait for that to end.`);
    return ExportFolder.use(storage, async (folder) => {
      const byId = new Map(sounds.map((sound) => [sound.id, sound]));
      const soundsIn = ({ segments }: SlotFile): Ready[] =>
        segments.map(({ id }) => byId.get(id) as Ready);
      const { placed, unplaced, warnings } = layOut(spec, options, sounds, folder.existing);
      let done = 0;
      const written = await Promise.all(
        placed.map(async (each, at) => {
          const target = path.join(scratch, `${at}.out`);
          try {
            const slices = await services.workers.run(
              'writeSound',
              { spec, placed: each, sounds: soundsIn(each), target },
              job.signal,
            );
            await folder.stage(each.path, { scratchFile: target });
            if (slices) await folder.stage(sliceFileOf(each.path), slices);
            job.progress(
              0.5 + (done += 1) / placed.length / 2,
              `Writing ${done} of ${placed.length}`,
            );
            return [each];
          } catch (error) {
            errors.push(failureOf(soundsIn(each)[0]?.label ?? each.name, error));
            return [];
          }
        }),
      ).then((results) => results.flat());
      job.signal.throwIfAborted();
      for (const each of written) await folder.admit(each.path);
      if (settings)
        warnings.push(...(await folder.completeRadioCard(spec, settings, options.placeholders)));
      await folder.addCredits(
        written.flatMap((each) =>
          soundsIn(each).flatMap(({ credit }) => (credit ? { path: each.path, credit } : [])),
        ),
      );
      for (const { id, reason } of unplaced)
        errors.push({
          source: byId.get(id)?.label ?? '',
          code: 'too-large',
          message: `It ${reason.replace(/^part/, 'is split, and part')}.`,
        });
      return {
        folder: out,
        files: written.map((each) => ({ path: each.path, source: soundsIn(each)[0]?.label ?? '' })),
        warnings,
        errors,
      };
    }).finally(() => lock.release());
  });
}
