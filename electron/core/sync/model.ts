import type { SyncAction } from '#shared/contract/sync.ts';
import type { PathCandidates } from '#shared/naming/device-path.ts';
import type { Likeness } from '../files/fingerprint.ts';
import type { FileState } from '../library/files.ts';
import type { ManifestEntry } from './manifest.ts';
import type { DeviceFile } from './scan.ts';

export interface Source extends FileState {
  file: string;
}

/** Something that belongs on the device. */
export interface WantedFile extends Pick<ManifestEntry, 'episodeId' | 'origin' | 'details'> {
  candidates: PathCandidates;
  source: Source | null;
  /** Why it belongs there; without a source, why it cannot be copied. */
  reason: string;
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
  /** A hidden one only blocks its name; a listed one has a row in the plan; a removable one may go. */
  standing: 'hidden' | 'listed' | 'removable';
}

export interface PlanInput {
  /** Oldest first: of two that want one name, the earlier gets it. */
  wanted: readonly WantedFile[];
  /** Why each held episode that is not wanted has to go. */
  unwanted: ReadonlyMap<string, string>;
  held: readonly HeldFile[];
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
}

export interface Plan {
  steps: Step[];
  /** Folders that have to go, because a file or another spelling takes their name. */
  retiredFolders: string[];
}
