import { collisionKey } from '#shared/naming/safe-name.ts';
import { scratchPath, type DeviceDisk } from '../devices/disk.ts';
import {
  formatManifest,
  isMovingPath,
  MANIFEST_FILE,
  MOVING_EXTENSION,
  type ManifestEntry,
} from './manifest.ts';
import type { Step } from './model.ts';
import { entryFor } from './reclaim.ts';
import { settledEntry } from './recognise.ts';
import type { Survey } from './survey.ts';

/**
 * The manifest during a sync. It starts out true for every state that the plan can pass through,
 * so a sync may be cut off anywhere; each finished step then narrows its own entries.
 */
export class Journal {
  readonly #disk: DeviceDisk;
  readonly #owner: string;
  readonly #entries = new Map<Step, ManifestEntry[]>();
  readonly #waypoints = new Map<Step, string>();
  #carried: ManifestEntry[];
  #saved: string | null;

  constructor(disk: DeviceDisk, survey: Survey, steps: readonly Step[]) {
    const { manifest } = survey;
    this.#disk = disk;
    this.#owner = survey.owner;
    this.#saved =
      manifest.state === 'read' && manifest.ignored === 0 ? formatManifest(manifest.entries) : null;
    for (const step of steps) this.#entries.set(step, this.#intentOf(step));
    // Another library's entry for a file that is gone must not come to describe one of ours.
    const ours = new Set(
      steps.flatMap(({ action, wanted }) =>
        wanted && action.kind !== 'skip' ? [collisionKey(action.path)] : [],
      ),
    );
    this.#carried = survey.carried.filter((entry) => !ours.has(collisionKey(entry.path)));
  }

  /** The episodes that are surely on the device. */
  get episodeIds(): string[] {
    return [...this.#entries.values()]
      .flat()
      .filter((entry) => !entry.pending)
      .map((entry) => entry.episodeId);
  }

  /** Where a file may wait while its new name is still taken. */
  waypointOf(step: Step): string {
    const from = step.action.from ?? '';
    const waypoint =
      this.#waypoints.get(step) ?? (isMovingPath(from) ? from : scratchPath(MOVING_EXTENSION));
    this.#waypoints.set(step, waypoint);
    return waypoint;
  }

  moved(step: Step): void {
    const { held, wanted, action } = step;
    if (!held || !wanted) return;
    const entry = { ...settledEntry(held), path: action.path, details: wanted.details };
    this.#entries.set(step, [entry, ...this.#incoming(step)]);
  }

  copied(step: Step, modifiedMs: number | null): void {
    this.#entries.set(
      step,
      this.#incoming(step).map((entry) => ({ ...entry, modifiedMs, pending: undefined })),
    );
  }

  /** The step's file is gone, or is not ours after all. */
  dropped(step: Step): void {
    this.#entries.delete(step);
    if (step.foreign) this.#carried = this.#carried.filter(({ path }) => path !== step.action.path);
  }

  /** Writes nothing if the device has this already. */
  async save(): Promise<void> {
    const text = formatManifest([...this.#carried, ...[...this.#entries.values()].flat()]);
    if (text === this.#saved) return;
    await this.#disk.write(MANIFEST_FILE, text);
    this.#saved = text;
  }

  #intentOf(step: Step): ManifestEntry[] {
    const { held, action } = step;
    if (!held) return this.#incoming(step);
    const entry = settledEntry(held);
    if (action.kind === 'remove') entry.pending = true;
    if (action.from !== null && action.kind !== 'skip')
      entry.movingTo = [this.waypointOf(step), action.path];
    return [entry, ...this.#incoming(step)];
  }

  #incoming({ action, wanted }: Step): ManifestEntry[] {
    if (!wanted?.source || (action.kind !== 'add' && action.kind !== 'update')) return [];
    return [{ ...entryFor(this.#owner, action.path, wanted, wanted.source), pending: true }];
  }
}
