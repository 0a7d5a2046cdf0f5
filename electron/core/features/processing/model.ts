import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { EpisodeFacts, Part } from '#shared/naming/facts.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';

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
  /** Null where the episode stays whole. */
  part: Part | null;
  extension: string;
  /**
   * Readable words for what is done, then a digest of all that decides the result but the source's
   * content and the track number. The device's copy is current while it stays the same.
   */
  processing: string;
  /** Not much below the real size, since space is checked by it. */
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
  /** Null where the library's file goes across as it is. It writes no file. */
  describe: (
    episode: EpisodeFile,
    profile: DeviceProfile,
    signal?: AbortSignal,
  ) => Promise<Rendition[] | null>;
}
