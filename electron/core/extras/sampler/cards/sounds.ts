import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import type { CardSound } from '#shared/contract/extras/sampler.ts';
import { compareNames } from '#shared/devices/play-order.ts';
import { AppError } from '#shared/errors.ts';
import { readSliceFile, sliceFileOf } from '../../../formats/wav/slice-file.ts';
import { readWavFacts } from '../../../formats/wav/wav.ts';
import type { WorkerPool } from '../../../platform/jobs/worker-pool.ts';
import { withBytes } from '../../../platform/media/byte-source.ts';
import { isRaw, RAW_RATE } from '../../../platform/media/ffmpeg.ts';
import { withDeviceLock } from '../../../storage/device-lock.ts';
import { FolderStorage } from '../../../storage/folder/folder-storage.ts';
import { parentOf } from '../../../storage/paths.ts';
import { staysOnDevice } from '../../../sync/manifest.ts';
import { scanDevice, type DeviceFile } from '../../../sync/scan.ts';

const SYSTEM_FOLDER = /^(\.[^/]*|System Volume Information|\$RECYCLE\.BIN|LOST\.DIR)\//i;
const SLICE_FILE_BYTES = 1000;

export const isSystemPath = (path: string): boolean => SYSTEM_FOLDER.test(path);
export const isSound = (path: string): boolean =>
  /(^|\/)[^./][^/]*\.(wav|raw)$/i.test(path) && !isSystemPath(path);

/** Radio Music sorts the names in a bank as text. */
function inDeviceOrder({ path: a }: DeviceFile, { path: b }: DeviceFile): number {
  return (
    compareNames(parentOf(a), parentOf(b)) ||
    (isRaw(a) ? Number(a > b) - Number(a < b) : compareNames(a, b))
  );
}

export async function listSounds(workers: WorkerPool, folder: string): Promise<CardSound[]> {
  const storage = await FolderStorage.open(workers, folder);
  const files = (await scanDevice(storage, [''])).files.filter(
    ({ kind, path }) => kind === 'file' && isSound(path),
  );
  const sounds: CardSound[] = [];
  for (const { path, size } of files.sort(inDeviceOrder)) {
    const wav = isRaw(path)
      ? null
      : await withBytes(join(folder, path), readWavFacts).catch(() => null);
    const slices = wav && (await storage.read(sliceFileOf(path), SLICE_FILE_BYTES));
    const markers = slices
      ? readSliceFile(slices).map((frame) => frame / wav.sampleRate)
      : (wav?.cues ?? []);
    sounds.push({
      path,
      group: parentOf(path),
      seconds: isRaw(path) ? size / 2 / RAW_RATE : (wav?.seconds ?? 0),
      markers: markers.sort((a, b) => a - b),
    });
  }
  return sounds;
}

/** The file of a sound that `listSounds` gave. No path and no link leads out of the folder. */
export async function soundFile(folder: string, path: string): Promise<string> {
  const file = join(await realpath(folder), path);
  if (staysOnDevice(path) && isSound(path) && (await realpath(file).catch(() => null)) === file)
    return file;
  throw new AppError('not-found', `There is no sound ${path} in ${folder}.`);
}

export async function deleteSound(
  workers: WorkerPool,
  folder: string,
  path: string,
): Promise<void> {
  await soundFile(folder, path);
  const root = await realpath(folder);
  const storage = await FolderStorage.open(workers, root);
  await withDeviceLock({ path: root, label: folder }, async () => {
    for (const each of new Set([path, sliceFileOf(path)])) await storage.remove(each);
    await storage.commit();
  });
}
