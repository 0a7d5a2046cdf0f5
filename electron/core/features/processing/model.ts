import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { EpisodeFacts, Part } from '#shared/naming/facts.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import type { ProcessingRecord } from '../../sync/model.ts';

export interface EpisodeFile {
  facts: EpisodeFacts;
  source: FileState & { file: string };
}

/** A finished file, which stays where it is until it is released. */
export interface Rendered {
  file: string;
  seconds: number | null;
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
  /** Only tags change, so the copy is as long as its source. */
  keepsAudio: boolean;
  /** Does the slow part into the cache, so that `render` has only tags left to write. */
  warm: (signal: AbortSignal) => Promise<void>;
  /** `track` is the number by play order, where the profile asks for that. */
  render: (track: number | null, signal: AbortSignal) => Promise<Rendered>;
}

export interface Processing {
  /** Null if the library's file is copied unchanged. Writes no files. */
  describe: (
    episode: EpisodeFile,
    profile: DeviceProfile,
    signal?: AbortSignal,
  ) => Promise<Rendition[] | null>;
}
