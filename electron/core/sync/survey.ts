import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import { plural } from '#shared/format.ts';
import { PODCASTS_FOLDER } from '#shared/naming/device-path.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { DeviceProfile } from '#shared/profile.ts';
import { parentOf, STATE_FOLDER, TEMPORARY_EXTENSION, type DeviceDisk } from '../devices/disk.ts';
import type { Services } from '../services.ts';
import { placesOf, readManifest, type Manifest, type ManifestEntry } from './manifest.ts';
import type { ForeignFile, HeldFile } from './model.ts';
import { adoptEntries, rebuildEntries } from './reclaim.ts';
import { recogniseFiles, type Inspector } from './recognise.ts';
import { scanDevice, type DeviceFile } from './scan.ts';
import { selectEpisodes, type Selection } from './selection.ts';

export interface SurveyRequest {
  disk: DeviceDisk;
  deviceId: string;
  hasIdentity: boolean;
  profile: DeviceProfile | null;
  adopt: boolean;
  signal?: AbortSignal;
}

/** The library and the device as they are, ready for the planner. Making one writes nothing. */
export interface Survey extends Selection {
  owner: string;
  inspector: Inspector;
  manifest: Manifest;
  held: HeldFile[];
  foreign: ForeignFile[];
  folders: string[];
  /** Entries that go back into the manifest as they came. */
  carried: ManifestEntry[];
  /** Temporary files of a sync that was cut off. */
  leftovers: string[];
  adoptable: number;
  warnings: string[];
}

export async function surveyDevice(services: Services, request: SurveyRequest): Promise<Survey> {
  const { disk, profile, signal } = request;
  const owner = `library:${services.db.column<string>('SELECT id FROM library').join()}`;
  const manifest = await readManifest(disk);
  const ours = manifest.entries.filter((entry) => entry.owner === owner);
  const theirs = manifest.entries.filter((entry) => entry.owner !== owner);
  const topFolders = manifest.entries.flatMap(placesOf).map((path) => path.replace(/\/.*/, ''));
  const [selection, listing] = await Promise.all([
    selectEpisodes(services, { id: request.deviceId, profile, entries: ours }, signal),
    scanDevice(disk, [PODCASTS_FOLDER, STATE_FOLDER, ...topFolders]),
  ]);
  const files = listing.files.filter((file) => !isLeftover(file));

  const originals = new Map(selection.wanted.map(({ source }) => [source?.hash, source]));
  const originalOf = ({ hash }: ManifestEntry): ReturnType<Inspector['originalOf']> =>
    originals.get(hash) ?? null;
  const inspector = { disk, workers: services.workers, originalOf, signal };
  const adoptions = adoptEntries(theirs, selection.wanted, owner);
  const lost =
    manifest.state === 'damaged' || (manifest.state === 'missing' && request.hasIdentity);
  const claims = [
    ...ours,
    ...(request.adopt ? adoptions.values() : []),
    ...(lost ? await rebuildEntries(inspector, files, selection.wanted, owner) : []),
  ];
  const { held, replaced, unreachable } = await recogniseFiles(inspector, claims, files);
  const others = theirs.filter((entry) => !request.adopt || !adoptions.has(entry));

  const heldFiles = new Set(held.map(({ file }) => file));
  const elsewhere = new Set(others.flatMap(placesOf).map(collisionKey));
  const describe = (file: DeviceFile): ForeignFile => {
    const standing = standingOf(file, profile?.preserve_structure ?? true);
    if (file.kind === 'unreadable') return { file, standing, reason: 'cannot be read' };
    if (replaced.has(file)) return { file, standing, reason: 'no longer the file that we wrote' };
    return {
      file,
      standing,
      reason: elsewhere.has(collisionKey(file.path)) ? 'from another library' : 'not ours',
    };
  };
  const present = new Set(files.map(({ path }) => collisionKey(path)));
  const isPresent = (entry: ManifestEntry): boolean =>
    placesOf(entry).some((path) => present.has(collisionKey(path)));
  return {
    ...selection,
    owner,
    inspector,
    manifest,
    held,
    foreign: files.filter((file) => !heldFiles.has(file)).map(describe),
    folders: listing.folders,
    carried: [...others, ...unreachable],
    leftovers: listing.files.filter(isLeftover).map(({ path }) => path),
    adoptable: [...adoptions.keys()].filter(isPresent).length,
    warnings: warningsOf(manifest, selection, services.config.downloadFolder),
  };
}

function isLeftover({ path }: DeviceFile): boolean {
  return parentOf(path) === STATE_FOLDER && path.endsWith(TEMPORARY_EXTENSION);
}

function standingOf({ path, kind }: DeviceFile, inFolders: boolean): ForeignFile['standing'] {
  if (collisionKey(path).startsWith(collisionKey(`${PODCASTS_FOLDER}/`))) {
    return inFolders && kind === 'file' ? 'removable' : 'listed';
  }
  const besideOurs = !inFolders && !path.includes('/') && MEDIA_EXTENSIONS.has(extensionOf(path));
  return besideOurs ? 'listed' : 'hidden';
}

function warningsOf(
  manifest: Manifest,
  { missingSources }: Selection,
  downloadFolder: string,
): string[] {
  return [
    manifest.state === 'damaged' &&
      "The device's manifest is damaged. Files that equal the library's count as ours; the rest are left alone.",
    manifest.ignored > 0 &&
      `Ignored ${plural(manifest.ignored, 'record')} of the device's manifest: malformed, or leading out of the device.`,
    missingSources > 0 &&
      `Missing from ${downloadFolder}: ${plural(missingSources, 'file')}. Is its disk mounted? Copies on the device stay.`,
  ].filter((warning) => warning !== false);
}
