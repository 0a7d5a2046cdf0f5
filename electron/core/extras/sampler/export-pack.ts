import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import type { ExportReport } from '#shared/contract/extras/sampler.ts';
import { AppError } from '#shared/errors.ts';
import type { Pack, Sample } from '#shared/sampler/pack.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { digestOf } from '../../features/processing/cache.ts';
import { ifPresent } from '../../platform/failure.ts';
import { writeAtomically } from '../../platform/files/write-atomically.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { exportSounds, prepareSounds, withScratch, type ExportSource } from './export.ts';
import { packFolder } from './packs.ts';
import { radioSettings } from './radio.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'workers'>;
const ANALYSIS_FORMAT = { sampleRate: 44_100, channels: 1 } as const;

/** The last piece of work on each pack's own export, which the next one waits for. */
const building = new Map<string, Promise<unknown>>();

function sourceOf(services: Uses<'home'>, pack: Pack, sample: Sample): ExportSource {
  return {
    ...sample,
    path: path.join(packFolder(services, pack), sample.file),
    label: sample.name,
  };
}

export function exportPack(
  services: Needs,
  pack: Pack,
  out: string,
  job: JobContext,
): Promise<ExportReport> {
  if (pack.samples.length === 0)
    throw new AppError('invalid-input', `"${pack.name}" has no sounds yet.`);
  const sources = pack.samples.map((sample) => sourceOf(services, pack, sample));
  return exportSounds(
    services,
    { spec: samplerSpec(pack.device), options: pack.options, sources, out },
    job,
  );
}

/** The pack as its device gets it, in a folder of Podferry's own. It is made again only after a change. */
export function buildPack(services: Needs, pack: Pack, job: JobContext): Promise<ExportReport> {
  const out = path.join(packFolder(services, pack), 'export');
  const record = `${out}.json`;
  async function build(): Promise<ExportReport> {
    const settings =
      samplerSpec(pack.device).radioSettings && radioSettings(services.db, pack.options.settings);
    const digest = digestOf([pack.device, pack.options, pack.samples, settings, out]);
    const last = JSON.parse((await ifPresent(readFile(record, 'utf8'))) ?? '{}') as {
      digest?: string;
      report: ExportReport;
    };
    if (
      last.digest === digest &&
      last.report.files.every((file) => existsSync(path.join(out, file.path)))
    )
      return last.report;
    await rm(record, { force: true });
    await rm(out, { recursive: true, force: true });
    const report = await exportPack(services, pack, out, job);
    // What failed may work the next time, but what did not fit will not.
    if (report.errors.every(({ code }) => code === 'too-large'))
      await writeAtomically(record, JSON.stringify({ digest, report }));
    return report;
  }
  const built = (building.get(out) ?? Promise.resolve()).then(build, build);
  building.set(out, built);
  return built;
}

export function transientsOf(
  services: Uses<'home' | 'config' | 'workers'>,
  pack: Pack,
  sample: Sample,
  job: JobContext,
): Promise<number[]> {
  const edit = {
    ...sample.edit,
    semitones: 0,
    tempo: 1,
    normalize: false,
    markers: { mode: 'transients' },
  } as const;
  return withScratch(services, async (scratch) => {
    const {
      sounds,
      errors: [failure],
    } = await prepareSounds(
      services,
      ANALYSIS_FORMAT,
      [{ ...sourceOf(services, pack, sample), edit }],
      scratch,
      job,
    );
    if (failure) throw new AppError(failure.code, failure.message);
    return sounds.flatMap(({ markers }) =>
      markers.map((frame) => edit.from + frame / ANALYSIS_FORMAT.sampleRate),
    );
  });
}
