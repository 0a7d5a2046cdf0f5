import { isDeepStrictEqual } from 'node:util';
import type { SyncAction } from '#shared/contract/sync.ts';
import type { PathCandidates } from '#shared/naming/device-path.ts';
import type { FileState } from '../platform/files/fingerprint.ts';
import type { Labels, ManifestEntry } from './manifest.ts';
import type { Likeness } from './recognise.ts';
import type { DeviceFile } from './scan.ts';

export interface LocalFile extends FileState {
  file: string;
}

/** Something that is ready to be copied. */
export interface Supply {
  content: LocalFile | Buffer;
  seconds?: number | null;
  timeMap?: ManifestEntry['timeMap'];
  release?: () => Promise<void>;
}

/** How a file was made from its source. The engine stores and compares it, but never reads it. */
export interface ProcessingRecord {
  /** Plain JSON. A copy is current while its entry holds an equal value. */
  recipe: unknown;
  /** For people. */
  description: string;
  /** Decides for an entry that was written before manifests held recipes. */
  matchesDescription: (stored: string) => boolean;
}

export interface Source {
  /** Of the file before any processing. */
  hash: string;
  /** An estimate, where the file has yet to be made. */
  size: number;
  processing: ProcessingRecord | null;
  /** Why a copy that was processed in another way is replaced. */
  processingReason?: string;
  /** Why a copy of other content is replaced, and why nothing is written if `supply` gives null. */
  changedReason?: string;
  emptyReason?: string;
  /** The file itself, where it is copied as it is. */
  original: LocalFile | null;
  /** `arrived` is what the device holds at that moment. Null if there is nothing to write after all. */
  supply: (signal: AbortSignal, arrived: readonly ManifestEntry[]) => Promise<Supply | null>;
}

/** Something that belongs on the device. */
export interface WantedFile {
  labels: Labels;
  candidates: PathCandidates;
  source: Source | null;
  /** Why it belongs there; without a source, why it cannot be copied. */
  reason: string;
  /** Why its name changes, where the planner could not tell. */
  renameReason?: string;
  /** Its place in the play order, which is also the order of copying. */
  order: number;
}

/** A file on the device that is known to be ours. */
export interface HeldFile {
  entry: ManifestEntry;
  file: DeviceFile;
  likeness: Exclude<Likeness, 'other'>;
}

export interface ForeignFile {
  file: DeviceFile;
  reason: string;
  /** `hidden` only blocks its name, `listed` has a row in the plan, and `removable` may go on request. */
  treatment: 'hidden' | 'listed' | 'removable';
}

export interface PlanInput {
  /** Oldest first: of two that want one name, the earlier gets it. */
  wanted: readonly WantedFile[];
  /** Why each held file that is not wanted has to go, by its `episodeId`. */
  unwanted: ReadonlyMap<string, string>;
  held: readonly HeldFile[];
  /** Our files that cannot be read just now. */
  unreachable: readonly ManifestEntry[];
  foreign: readonly ForeignFile[];
  folders: readonly string[];
  removeForeign: boolean;
  unticked: ReadonlySet<string>;
}

/** A row of the diff, with what is needed to carry it out. */
export interface Step {
  action: SyncAction;
  wanted?: WantedFile;
  held?: HeldFile;
  foreign?: DeviceFile;
  /** An empty file that has the step's name, and goes first. */
  empty?: DeviceFile;
}

export interface Plan {
  steps: Step[];
  /** Folders that have to go, because a file or another spelling takes their name. */
  retiredFolders: string[];
}

/** Tells a file from the others of its owner, and names its row in the diff. */
export function keyOf({ episodeId, part }: Pick<Labels, 'episodeId' | 'part'>): string {
  return part ? `${episodeId}#${part.number}/${part.count}` : episodeId;
}

export function hasSameProcessing(entry: ManifestEntry, { processing }: Source): boolean {
  if (!processing || !entry.processing) return !processing && !entry.processing;
  return entry.recipe === undefined
    ? processing.matchesDescription(entry.processing)
    : isDeepStrictEqual(entry.recipe, processing.recipe);
}

export function plainSource(original: LocalFile): Source {
  const { hash, size } = original;
  return {
    hash,
    size,
    processing: null,
    original,
    supply: () => Promise.resolve({ content: original }),
  };
}

/** What a power cut leaves of a file on FAT. It holds nothing that could be lost. */
export function isEmptyFile(file: { kind: string; size: number } | null): boolean {
  return file?.kind === 'file' && file.size === 0;
}

export function isCopy({ action }: Step): boolean {
  return action.kind === 'add' || action.kind === 'update';
}
