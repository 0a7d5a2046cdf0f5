import { plural } from '#shared/format.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Capabilities, Space } from '../storage/device-storage.ts';
import {
  ancestorsOf,
  parentOf,
  STATE_FOLDER,
  TEMPORARY_EXTENSION,
  twinOf,
} from '../storage/paths.ts';
import { isFiller } from './fillers.ts';
import {
  isMovingPath,
  placesOf,
  readManifest,
  type Manifest,
  type ManifestEntry,
} from './manifest.ts';
import { isEmptyFile, type ForeignFile, type HeldFile } from './model.ts';
import { recogniseFiles, type Inspector } from './recognise.ts';
import { scanDevice, type DeviceFile, type Listing } from './scan.ts';

/** What is on a device, as one owner sees it: a library or a sampler pack. Taking it writes nothing. */
export class Inventory {
  readonly owner: string;
  readonly inspector: Inspector;
  readonly manifest: Manifest;
  readonly capabilities: Capabilities;
  readonly space: Space | null;
  readonly files: readonly DeviceFile[];
  readonly folders: readonly string[];
  /** Temporary files of a sync that was cut off, and macOS's twins of our files. */
  readonly leftovers: readonly string[];
  readonly held: HeldFile[] = [];
  /** Our entries whose file cannot be read just now. */
  readonly unreachable: ManifestEntry[] = [];
  /** Entries of other owners. */
  theirs: ManifestEntry[];
  readonly #replaced = new Set<DeviceFile>();

  private constructor(owner: string, inspector: Inspector, manifest: Manifest, listing: Listing) {
    const places = manifest.entries.filter((entry) => entry.owner === owner).flatMap(placesOf);
    const twins = new Set(
      [...places, ...new Set(places.flatMap(ancestorsOf))].map((path) =>
        collisionKey(twinOf(path)),
      ),
    );
    const recorded = new Set(manifest.entries.flatMap(placesOf));
    const isLeftover = (file: DeviceFile): boolean =>
      file.kind === 'file' &&
      (isTemporary(file.path) ||
        isFiller(file) ||
        twins.has(collisionKey(file.path)) ||
        (isMovingPath(file.path) && isEmptyFile(file) && !recorded.has(file.path)));
    this.owner = owner;
    this.inspector = inspector;
    this.manifest = manifest;
    this.capabilities = listing.capabilities;
    this.space = listing.space;
    this.files = listing.files.filter((file) => !isLeftover(file));
    this.folders = listing.folders;
    this.leftovers = listing.files.filter(isLeftover).map(({ path }) => path);
    this.theirs = manifest.entries.filter((entry) => entry.owner !== owner);
  }

  /** Looks into the root, `folders` and wherever the manifest points. An empty name stands for everything. */
  static async take(
    owner: string,
    inspector: Inspector,
    folders: readonly string[],
  ): Promise<Inventory> {
    const manifest = await readManifest(inspector.storage);
    const named = manifest.entries.flatMap(placesOf).map(parentOf).filter(Boolean);
    const listing = await scanDevice(inspector.storage, [STATE_FOLDER, ...folders, ...named]);
    const inventory = new Inventory(owner, inspector, manifest, listing);
    await inventory.hold(inventory.ours);
    return inventory;
  }

  /** Our entries, as the manifest has them. */
  get ours(): ManifestEntry[] {
    return this.manifest.entries.filter((entry) => entry.owner === this.owner);
  }

  get unrecognised(): DeviceFile[] {
    const recognised = new Set(this.held.map(({ file }) => file));
    return this.files.filter((file) => !recognised.has(file));
  }

  /** Our entries whose file was there at the end of a sync, and has been deleted since. */
  get vanished(): ManifestEntry[] {
    const present = new Set(this.files.map(({ path }) => collisionKey(path)));
    return this.ours.filter(
      (entry) =>
        !entry.pending &&
        !entry.movingTo &&
        !present.has(collisionKey(entry.path)) &&
        !this.unreachable.includes(entry),
    );
  }

  /** Entries that go back into the manifest as they came. */
  get carried(): ManifestEntry[] {
    return [...this.theirs, ...this.unreachable];
  }

  get warnings(): string[] {
    const { state, ignored } = this.manifest;
    return [
      state === 'damaged' &&
        "The device's manifest is damaged. Files that match the library's count as ours; the rest are left alone.",
      ignored > 0 &&
        `Ignored ${plural(ignored, 'record')} of the device's manifest: malformed, or leading out of the device.`,
    ].filter((warning) => warning !== false);
  }

  /** Holds the files that these entries truly describe. */
  async hold(entries: readonly ManifestEntry[]): Promise<void> {
    const { held, replaced, unreachable } = await recogniseFiles(
      this.inspector,
      entries,
      this.unrecognised,
    );
    for (const each of held) this.held.push(each);
    for (const file of replaced) this.#replaced.add(file);
    for (const entry of unreachable) this.unreachable.push(entry);
  }

  foreign(treatmentOf: (file: DeviceFile) => ForeignFile['treatment']): ForeignFile[] {
    const elsewhere = new Map(
      this.theirs.flatMap((entry) =>
        placesOf(entry).map((path) => [collisionKey(path), entry.owner]),
      ),
    );
    const reasonFor = (file: DeviceFile): string => {
      if (file.kind === 'unreadable') return 'cannot be read';
      if (this.#replaced.has(file)) return 'no longer the file that we wrote';
      const owner = elsewhere.get(collisionKey(file.path));
      if (owner === undefined) return 'not ours';
      return owner.startsWith('pack:') ? 'from a sampler pack' : 'from another library';
    };
    return this.unrecognised.map((file) => ({
      file,
      treatment: treatmentOf(file),
      reason: reasonFor(file),
    }));
  }
}

function isTemporary(path: string): boolean {
  return (
    parentOf(path) === STATE_FOLDER && (path.endsWith(TEMPORARY_EXTENSION) || path.includes('/._'))
  );
}
