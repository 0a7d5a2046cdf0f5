import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { EpisodeFacts, Part } from '#shared/naming/facts.ts';
import type { ShowEdits, SkipRules } from '#shared/show-edits.ts';
import type { PackedTimeMap } from '#shared/time-map.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import type { ProcessingRecord } from '../../sync/model.ts';

export interface EpisodeFile {
  facts: EpisodeFacts;
  source: FileState & { file: string };
  /** Its show's settings, and its skipped repeats. */
  edits?: ShowEdits & SkipRules;
  /** The copy starts shortly before this position. */
  heardSeconds?: number;
  /** The feed's, for an announcement. */
  language?: string | null;
}

/** A finished file, which stays where it is until it is released. */
export interface Rendered {
  file: string;
  seconds: number | null;
  timeMap?: PackedTimeMap;
  release: () => Promise<void>;
}

/** One file that a profile makes of an episode. Describing it costs no processing. */
export interface Rendition {
  /** Null if the episode stays whole. */
  part: Part | null;
  extension: string;
  /** What is done to the source. `track` is the number by play order, if the profile asks for one. */
  processing: (track?: number) => ProcessingRecord;
  /** Must not be much below the real size, because the free-space check uses it. */
  estimatedBytes: number;
  estimatedSeconds: number | null;
  /** What skips take out of the whole episode, in the source's seconds. */
  skippedSeconds: number;
  /** Undefined unless something is cut or inserted. It may have to read the audio. */
  timeMap: (signal: AbortSignal) => Promise<PackedTimeMap | undefined>;
  /** Whether a stored recipe differs from this one in its tags at most. */
  hasSameAudio: (recipe: unknown) => boolean;
  /** Only tags change, so the copy is as long as its source. */
  keepsAudio: boolean;
  /** Measures into the cache what `warm` and `render` will need to know, if anything. */
  measure: (signal: AbortSignal) => Promise<void>;
  /** Does the slow part into the cache, so that `render` has only tags left to write. */
  warm: (signal: AbortSignal) => Promise<void>;
  /** `track` is the number by play order, where the profile asks for that. */
  render: (track: number | null, signal: AbortSignal) => Promise<Rendered>;
}

export interface Processing {
  /** Null if the library's file is copied unchanged. Writes no files. */
  describe: (
    episode: EpisodeFile,
    profile: DeviceProfile | null,
    signal?: AbortSignal,
  ) => Promise<Rendition[] | null>;
}
