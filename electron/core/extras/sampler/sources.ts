import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { extensionOf } from '#shared/audio-formats.ts';
import type { SourceFailure } from '#shared/contract/extras/sampler.ts';
import { AppError } from '#shared/errors.ts';
import type { Credit } from '#shared/sampler/pack.ts';
import { toFailure } from '../../platform/failure.ts';
import { listFiles } from '../../platform/files/list-files.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';

/** Extensions of the non-audio files that sample folders often contain. */
const COMPANIONS = new Set(
  'txt md pdf rtf nfo html url json xml yml ini csv jpg jpeg png gif asd ot pkf reapeaks sfz nki mid'.split(
    ' ',
  ),
);

export interface SourceFile {
  path: string;
  /** What it is called in a report, where that is not its path. */
  label?: string;
  name: string;
  credit: Credit | null;
}

export function failureOf(source: string, error: unknown): SourceFailure {
  return { source, ...toFailure(error) };
}

const isCompanion = (file: string): boolean => COMPANIONS.has(extensionOf(file));

/**
 * The sounds in some files, folders and ZIP archives, in the order given and in natural order within.
 * Archives are unpacked into `scratch`.
 */
export async function gatherSources(
  scratch: string,
  given: readonly { path: string; name?: string; credit?: Credit }[],
  job: JobContext,
): Promise<{ files: SourceFile[]; errors: SourceFailure[] }> {
  const { signal } = job;
  const files: SourceFile[] = [];
  const errors: SourceFailure[] = [];
  const refuse = (source: string, error: unknown): void => {
    signal.throwIfAborted();
    errors.push(failureOf(source, error));
  };
  async function unpack(archive: string, credit: Credit | undefined): Promise<void> {
    const { unpackLocalZip } = await import('./sources/local-zip.ts');
    const folder = path.join(scratch, randomUUID());
    const { sounds, leftOut } = await unpackLocalZip(archive, folder, job);
    for (const sound of sounds) {
      const label = path.join(archive, path.relative(folder, sound.path));
      files.push({ ...sound, label, name: path.parse(label).name, credit: credit ?? sound.credit });
    }
    for (const reason of leftOut) refuse(archive, new AppError('integrity', reason));
  }
  for (const source of given) {
    const [filesBefore, errorsBefore] = [files.length, errors.length];
    for (const file of await listFiles([source.path], signal, refuse)) {
      const isNamed = file === source.path;
      if (extensionOf(file) !== 'zip') {
        const name = (isNamed && source.name) || path.parse(file).name;
        const credit = source.credit ?? null;
        if (isNamed || !isCompanion(file)) files.push({ path: file, name, credit });
      } else if (isNamed) {
        await unpack(file, source.credit).catch((error: unknown) => refuse(file, error));
      } else {
        // An archive inside a folder often lies beside what was unpacked from it.
        refuse(file, new AppError('not-audio', 'It is an archive. Add it by itself to unpack it.'));
      }
    }
    if (files.length === filesBefore && errors.length === errorsBefore)
      refuse(source.path, new AppError('not-audio', 'It holds no sounds.'));
  }
  return { files, errors };
}
