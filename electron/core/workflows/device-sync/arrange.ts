import { inPlayOrder } from '#shared/devices/play-order.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { collisionKey, collisionSuffix } from '#shared/naming/safe-name.ts';
import { measureFile } from '../../features/local-files/files.ts';
import { reasonForEdit } from '../../features/processing/record.ts';
import { flatMapInSlices } from '../../platform/jobs/in-slices.ts';
import type { Uses } from '../../platform/services.ts';
import { parentOf } from '../../storage/paths.ts';
import { realName, type Labels, type ManifestEntry } from '../../sync/manifest.ts';
import {
  keyOf,
  plainSource,
  type HeldFile,
  type Source,
  type WantedFile,
} from '../../sync/model.ts';
import type { DeviceFile } from '../../sync/scan.ts';
import { inDeviceOrder, type DeviceOrder } from './device-order.ts';
import type { EpisodeCopy } from './episode-copies.ts';
import { numberTracks } from './in-order/tracks.ts';
import { numberNames } from './numbered-names.ts';

/** Gives each copy its place in the play order, its folder and its track number. */
export async function arrangeFiles(
  services: Uses<'workers'>,
  copies: readonly EpisodeCopy[],
  device: {
    profile: DeviceProfile | null;
    order: DeviceOrder;
    held: readonly HeldFile[];
    others: readonly DeviceFile[];
  },
): Promise<WantedFile[]> {
  const { profile } = device;
  const entries = new Map(device.held.map(({ entry }) => [keyOf(entry), entry]));
  const needsPaths =
    profile !== null && (profile.play_order === 'name' || profile.max_files_per_folder !== null);
  const files = await flatMapInSlices(copies, (copy) => ({
    ...copy,
    labels: { ...copy.labels },
    path: needsPaths ? (copy.name()(0) ?? '') : '',
    held: entries.get(keyOf(copy.labels)),
    order: 0,
  }));
  const byAge = inPlayOrder(files, 'oldest');
  const playing = inDeviceOrder(byAge, device.order);
  playing.forEach((file, order) => (file.order = order));
  const present = (): typeof files => playing.filter((file) => file.obstacle === null || file.held);
  if (device.order.method === 'numbers') {
    numberNames(playing, profile);
    for (const file of playing) file.path = file.name()(0) ?? '';
  }
  if (profile?.max_files_per_folder)
    spreadOverFolders(present(), profile.max_files_per_folder, device.others);
  if (profile?.number_tracks) {
    const groups = Map.groupBy(present(), (file) =>
      profile.preserve_structure ? file.episode.row.show_id : '',
    );
    for (const group of groups.values()) numberTracks(group);
  }
  return flatMapInSlices(byAge, (file) => ({
    labels: file.labels,
    candidates: withFirstReady(file.name(file.labels.overflow)),
    source: sourceOf(services, file),
    reason: file.obstacle ?? file.episode.reason,
    renameReason: file.renameReason,
    order: file.order,
  }));
}

/** The planner works in one go, so what it will ask of every file is done beforehand. */
function withFirstReady(candidates: WantedFile['candidates']): WantedFile['candidates'] {
  const first = candidates(0);
  return (attempt) => (attempt === 0 ? first : candidates(attempt));
}

/** A file keeps its folder while the order allows, so that a removal moves nothing. */
function spreadOverFolders(
  files: readonly (EpisodeCopy & { path: string; held?: Labels })[],
  maxFiles: number,
  others: readonly DeviceFile[],
): void {
  const folderOf = (path: string): string => collisionKey(parentOf(path));
  const counts = new Map(
    [...Map.groupBy(others, ({ path }) => folderOf(path))].map(([folder, found]) => [
      folder,
      found.length,
    ]),
  );
  const admit = (path: string): boolean => {
    const count = counts.get(folderOf(path)) ?? 0;
    if (count < maxFiles) counts.set(folderOf(path), count + 1);
    return count < maxFiles;
  };
  for (const group of Map.groupBy(files, ({ path }) => folderOf(path)).values()) {
    if (group[0]?.name(1)(0)) {
      let overflow = 0;
      for (const file of group) {
        overflow = Math.max(overflow, file.held?.overflow ?? 0);
        while (!admit(file.name(overflow)(0) ?? `${overflow}/`)) overflow += 1;
        file.labels.overflow = overflow || undefined;
      }
      continue;
    }
    for (const file of group.toSorted((a, b) => Number(!a.held) - Number(!b.held))) {
      if (!admit(file.path) && !file.held)
        file.obstacle = `its folder holds the ${maxFiles} files that the profile allows`;
    }
  }
}

function sourceOf(
  services: Uses<'workers'>,
  {
    original,
    rendition,
    obstacle,
    labels: { track },
    held,
  }: EpisodeCopy & { held?: ManifestEntry },
): Source | null {
  if (obstacle !== null || !original) return null;
  const processing = rendition?.processing(track) ?? null;
  const processingReason =
    held && (held.processing ?? processing) ? reasonForEdit(held, processing) : undefined;
  if (!rendition) return { ...plainSource(original), processingReason };
  return {
    hash: original.hash,
    size: rendition.estimatedBytes,
    processing,
    processingReason,
    original: null,
    async supply(signal) {
      const { file, seconds, timeMap, release } = await rendition.render(track ?? null, signal);
      try {
        return {
          content: { file, ...(await measureFile(services, file, signal)) },
          seconds,
          timeMap,
          release,
        };
      } catch (error) {
        await release();
        throw error;
      }
    },
  };
}

/** After a restore from an older backup, the device's copy may be the only one left. */
export function forgottenFile(entry: ManifestEntry): WantedFile {
  const { episodeId, origin, details, part, overflow, sortKey, track, seconds, speed } = entry;
  const labels = { episodeId, origin, details, part, overflow, sortKey, track, seconds, speed };
  return {
    labels: { ...labels, resumeSeconds: entry.resumeSeconds },
    candidates: (attempt) =>
      realName(entry).replace(
        /(\.[^./]*)?$/,
        (ending) => collisionSuffix(episodeId, attempt) + ending,
      ),
    source: null,
    reason: 'no longer in the library',
    order: -1,
  };
}
