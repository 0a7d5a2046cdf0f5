import path from 'node:path';
import { extensionOf } from '#shared/audio-formats.ts';
import type { SourceFailure } from '#shared/contract/sampler.ts';
import { AppError } from '#shared/errors.ts';
import type { Credit } from '#shared/sampler/pack.ts';
import { toFailure } from '../failure.ts';
import { listFiles } from '../files/list-files.ts';
import type { Services } from '../services.ts';

/** What sample folders hold beside their sounds. */
const COMPANIONS = new Set(
  'txt md pdf rtf nfo html url json xml yml ini csv jpg jpeg png gif asd ot pkf reapeaks sfz nki mid'.split(
    ' ',
  ),
);

export interface SourceFile {
  path: string;
  name: string;
  credit: Credit | null;
}

export function failureOf(source: string, error: unknown): SourceFailure {
  return { source, ...toFailure(error) };
}

export const isCompanion = (file: string): boolean => COMPANIONS.has(extensionOf(file));

/** The sounds in some files, folders and ZIP archives, in the order given and in natural order within. */
export async function gatherSources(
  _services: Services,
  given: readonly { path: string; name?: string; credit?: Credit }[],
  signal: AbortSignal,
): Promise<{ files: SourceFile[]; errors: SourceFailure[] }> {
  const files: SourceFile[] = [];
  const errors: SourceFailure[] = [];
  const refuse = (source: string, error: unknown): void => {
    signal.throwIfAborted();
    errors.push(failureOf(source, error));
  };
  for (const source of given) {
    const [filesBefore, errorsBefore] = [files.length, errors.length];
    for (const file of await listFiles([source.path], signal, refuse)) {
      const isNamed = file === source.path;
      if (isNamed || !isCompanion(file)) {
        files.push({
          path: file,
          name: (isNamed && source.name) || path.parse(file).name,
          credit: source.credit ?? null,
        });
      }
    }
    if (files.length === filesBefore && errors.length === errorsBefore)
      refuse(source.path, new AppError('not-audio', 'It holds no sounds.'));
  }
  return { files, errors };
}
