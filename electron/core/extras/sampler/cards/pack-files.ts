import { join } from 'node:path';
import { compareNames } from '#shared/devices/play-order.ts';
import { AppError } from '#shared/errors.ts';
import { packOptionsSchema, type PackOptions } from '#shared/sampler/pack.ts';
import { slotsOf } from '#shared/sampler/slots.ts';
import { samplerSpec, samplerSpecs, type SamplerSpec } from '#shared/sampler/specs.ts';
import { measureFile } from '../../../features/local-files/files.ts';
import type { Uses } from '../../../platform/services.ts';
import { FolderStorage } from '../../../storage/folder/folder-storage.ts';
import { parentOf } from '../../../storage/paths.ts';
import type { LocalFile } from '../../../sync/model.ts';
import { scanDevice } from '../../../sync/scan.ts';
import { isPlaceholderPath } from '../radio.ts';
import { isSound, isSystemPath } from './sounds.ts';

export interface PackFile {
  /** From the exported folder. */
  path: string;
  local: LocalFile;
}

/** An exported folder, on its way to a card. */
export interface ExportedPack {
  /** Null for a plain folder of sounds, which suits several samplers. */
  spec: SamplerSpec | null;
  options: PackOptions;
  files: PackFile[];
}

export async function readExportedPack(
  services: Uses<'workers'>,
  folder: string,
  { device, groups }: { device?: string; groups?: string[] },
  signal: AbortSignal,
): Promise<ExportedPack> {
  const storage = await FolderStorage.open(services.workers, folder).catch(() => {
    throw new AppError('not-found', `${folder} is not a folder.`);
  });
  const all = (await scanDevice(storage, [''])).files.filter(
    ({ path }) => !isSystemPath(path) && !/(^|\/)\./.test(path),
  );
  const unreadable = all.find(({ kind }) => kind !== 'file');
  if (unreadable)
    throw new AppError('disk', `${join(folder, unreadable.path)} is a link, or cannot be read.`);
  const sounds = all
    .map(({ path }) => path)
    .filter((path) => isSound(path) && !isPlaceholderPath(path));
  // With Replace, an empty source would wipe the card.
  if (sounds.length === 0)
    throw new AppError('invalid-input', `${folder} holds no exported sounds.`);
  const maxLayers = Math.max(
    ...Array.from(
      Map.groupBy(sounds, (path) => path.slice(0, parentOf(path).length + 2)).values(),
      ({ length }) => length,
    ),
  );
  const options = packOptionsSchema.parse({
    padNames: sounds.some((path) => /\/0\d\.raw$/.test(path)),
    layers: Math.min(maxLayers, 12),
  });
  const chosen = all
    .filter(({ path }) => isInGroups(path, groups) || !path.includes('/'))
    .sort((a, b) => compareNames(a.path, b.path));
  return {
    spec: device === undefined ? recognise(sounds, options) : samplerSpec(device),
    options,
    files: await Promise.all(
      chosen.map(async ({ path }) => ({
        path,
        local: {
          file: join(folder, path),
          ...(await measureFile(services, join(folder, path), signal)),
        },
      })),
    ),
  };
}

export function isInGroups(path: string, groups: readonly string[] | undefined): boolean {
  return groups?.some((group) => path.toUpperCase().startsWith(`${group.toUpperCase()}/`)) ?? true;
}

/** By the names alone, so that a folder needs no file of ours in it. */
function recognise(sounds: readonly string[], options: PackOptions): SamplerSpec | null {
  const fits = (spec: SamplerSpec): boolean => {
    const { layout, format } = spec;
    if (!sounds.every((path) => path.toLowerCase().endsWith(format.container))) return false;
    if (layout.kind === 'folder')
      return layout.folder !== '' && sounds.every((path) => path.startsWith(`${layout.folder}/`));
    const slots = slotsOf(spec, options);
    return sounds.every((path) =>
      [...slots.takenBy([path])].some((slot) => slot >= 0 && slot < slots.count),
    );
  };
  return samplerSpecs().find(fits) ?? null;
}
