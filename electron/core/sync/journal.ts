import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Fingerprint } from '../platform/files/fingerprint.ts';
import { discard, replaceFile } from '../storage/device-storage.ts';
import { scratchPath } from '../storage/paths.ts';
import type { Inventory } from './inventory.ts';
import {
  entryFor,
  formatEntry,
  formatManifest,
  INTENTS_FILE,
  isMovingPath,
  MANIFEST_FILE,
  MOVING_EXTENSION,
  type ManifestEntry,
} from './manifest.ts';
import { hasSameProcessing, isCopy, type Step, type Supply } from './model.ts';
import { settledEntry } from './recognise.ts';

type Timing = Pick<Supply, 'seconds' | 'timeMap'>;

/** The file that a step has on the device, and the one that it is about to write. */
interface StepFiles {
  present?: ManifestEntry;
  incoming?: ManifestEntry;
  /** The present file may have to go before its replacement is written. */
  isBeingReplaced?: boolean;
}

/**
 * The manifest during a sync. Before each change it is saved in a form that is true for every state
 * that the change can pass through, so a sync may be cut off anywhere.
 */
export class Journal {
  readonly #inventory: Inventory;
  readonly #records = new Map<Step, StepFiles>();
  readonly #waypoints = new Map<Step, string>();
  #carried: ManifestEntry[];
  /** What the device's manifest holds, unless it has to be written whatever it holds. */
  #saved: ManifestEntry[] | string | null;
  #hasIntents: boolean;

  constructor(inventory: Inventory, steps: readonly Step[]) {
    const { manifest } = inventory;
    this.#inventory = inventory;
    this.#hasIntents = manifest.hasIntents;
    const isClean = manifest.state === 'read' && manifest.ignored === 0 && !manifest.hasIntents;
    // Entries gain their recipes when the manifest is next written, which is no reason to write it.
    const stepOf = new Map(steps.map((step) => [step.held?.entry, step]));
    const upgraded = manifest.entries.map((entry) => withRecipe(entry, stepOf.get(entry)));
    this.#saved = isClean ? upgraded : null;
    for (const step of steps) {
      this.#records.set(step, { present: this.#intentOf(step), isBeingReplaced: isCopy(step) });
      const original = step.wanted?.source?.original;
      if (original && isCopy(step)) this.#expect(step, original);
    }
    // Another owner's entry for a missing file must not end up describing a file of ours with that name.
    const ours = new Set(
      steps.flatMap(({ action, wanted }) =>
        wanted && action.kind !== 'skip' ? [collisionKey(action.path)] : [],
      ),
    );
    this.#carried = inventory.carried.filter((entry) => !ours.has(collisionKey(entry.path)));
  }

  /** The files that are surely where their entries say. */
  get settled(): Map<Step, ManifestEntry> {
    const isSure = (entry: ManifestEntry): boolean =>
      !entry.pending && !entry.movingTo && !isMovingPath(entry.path);
    return new Map(
      [...this.#records].flatMap(([step, { present }]) =>
        present && isSure(present) ? [[step, present]] : [],
      ),
    );
  }

  /** What the device holds in play order, including files that were to move or go and have not. */
  get present(): ManifestEntry[] {
    return [...this.#records]
      .sort(([a], [b]) => (a.wanted?.order ?? -1) - (b.wanted?.order ?? -1) || 0)
      .flatMap(([, { present }]) => present ?? []);
  }

  /** Where a file waits while another file has its new name. */
  waypointOf(step: Step): string {
    const from = step.action.from ?? '';
    const waypoint =
      this.#waypoints.get(step) ?? (isMovingPath(from) ? from : scratchPath(MOVING_EXTENSION));
    this.#waypoints.set(step, waypoint);
    return waypoint;
  }

  /** Records a file whose content was unknown when the sync began. Only its own entry is written. */
  async writing(step: Step, content: Fingerprint, timing?: Timing): Promise<void> {
    const entry = this.#expect(step, content, timing);
    if (!entry) return;
    this.#hasIntents = true;
    await this.#inventory.inspector.storage
      .append(INTENTS_FILE, `\n${formatEntry(entry)}`)
      // An MTP player cannot add to a file.
      .catch(() => this.save());
  }

  copied(step: Step, modifiedMs: number | null): void {
    const { incoming } = this.#recordOf(step);
    this.#records.set(step, {
      present: incoming && { ...incoming, modifiedMs, pending: undefined },
    });
  }

  moved(step: Step): void {
    const { details, overflow, sortKey } = step.wanted?.labels ?? {};
    this.amend(step, {
      path: step.action.path,
      details,
      overflow,
      sortKey,
      movingTo: undefined,
      rank: undefined,
    });
  }

  amend(step: Step, changes: Partial<ManifestEntry>): void {
    const record = this.#recordOf(step);
    record.present &&= { ...record.present, ...changes };
  }

  /** The step's file is gone, or is not ours after all. */
  dropped(step: Step): void {
    this.#recordOf(step).present = undefined;
    if (step.foreign) this.#carried = this.#carried.filter(({ path }) => path !== step.action.path);
  }

  /** Writes nothing if the device has this already. */
  async save(): Promise<void> {
    const { storage } = this.#inventory.inspector;
    const own = [...this.#records.values()].flatMap(({ present, incoming, isBeingReplaced }) => [
      ...(present ? [isBeingReplaced ? { ...present, pending: true as const } : present] : []),
      ...(incoming ? [incoming] : []),
    ]);
    if (Array.isArray(this.#saved)) this.#saved = await formatManifest(this.#saved);
    const text = await formatManifest([...this.#carried, ...own]);
    if (text !== this.#saved) await replaceFile(storage, MANIFEST_FILE, text);
    this.#saved = text;
    if (this.#hasIntents) await discard(storage, INTENTS_FILE);
    this.#hasIntents = false;
  }

  #expect(step: Step, content: Fingerprint, timing?: Timing): ManifestEntry | undefined {
    const { action, wanted } = step;
    if (!wanted?.source) return undefined;
    const { processing, hash } = wanted.source;
    const labels = { ...wanted.labels, seconds: timing?.seconds ?? wanted.labels.seconds };
    const entry = entryFor(this.#inventory.owner, action.path, labels, content);
    return (this.#recordOf(step).incoming = {
      ...entry,
      processing: processing?.description ?? null,
      recipe: processing?.recipe,
      timeMap: timing?.timeMap,
      sourceHash: processing === null ? undefined : hash,
      pending: true,
    });
  }

  #recordOf(step: Step): StepFiles {
    return this.#records.get(step) ?? {};
  }

  #intentOf(step: Step): ManifestEntry | undefined {
    const { held, action } = step;
    if (!held) return undefined;
    const entry = withRecipe(settledEntry(held), step);
    // A file that got its name in a sync that was cut off, or whose entry was lost, lacks its key.
    if (action.kind === 'keep') entry.sortKey = step.wanted?.labels.sortKey;
    // A part that a new position leaves as it is still has to say what its episode is cut for.
    if (action.kind === 'keep' || action.kind === 'rename')
      entry.resumeSeconds = step.wanted?.labels.resumeSeconds;
    if (action.kind === 'remove') entry.pending = true;
    if (action.from !== null && action.kind !== 'skip')
      entry.movingTo = [this.waypointOf(step), action.path];
    return entry;
  }
}

/** Adds the recipe to an entry that was written before manifests held recipes. */
function withRecipe(entry: ManifestEntry, step: Step | undefined): ManifestEntry {
  const source = step?.wanted?.source;
  return source?.processing && entry.recipe === undefined && hasSameProcessing(entry, source)
    ? { ...entry, recipe: source.processing.recipe }
    : entry;
}
