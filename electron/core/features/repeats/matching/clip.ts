import { BANDS, DB, type Fingerprint } from './fingerprint.ts';

/** About -72 dBFS. */
const SILENCE = 18 * DB;
/** What is this far below a recording's loud moments is room noise or the encoder's. */
const AUDIBLE_RANGE = 36 * DB;
const HASHED_RANGE = 26 * DB;
/** A hash describes the change over this many frames. */
const HASH_SPAN = 3;
/** Differences within this are as good as none, so that flat bands give steady bits. */
const DEAD_ZONE = 1.5 * DB;
const BUCKET_BITS = 19;
/** A hash that is more common than this says nothing about the place. */
const MAX_BUCKET_SIZE = 80;

/** A fingerprint with what matching derives from it. */
export interface Clip {
  levels: Fingerprint;
  frames: number;
  /** The level of each frame's loudest band. */
  peaks: Uint8Array;
  /** Levels below this are not compared. */
  floor: number;
  /** Of each frame. Zero where the sound is silent or does not change. */
  hashes: Int32Array;
}

export function clipOf(levels: Fingerprint): Clip {
  const frames = levels.length / BANDS;
  const peaks = new Uint8Array(frames);
  for (let frame = 0; frame < frames; frame += 1) {
    let peak = 0;
    for (let at = frame * BANDS; at < (frame + 1) * BANDS; at += 1)
      peak = Math.max(peak, levels[at] as number);
    peaks[frame] = peak;
  }
  const loud = peaks.slice().sort()[Math.floor(frames * 0.9)] ?? 0;
  const floor = Math.max(SILENCE, loud - AUDIBLE_RANGE);
  const hashes = new Int32Array(frames);
  for (let frame = 0; frame + HASH_SPAN < frames; frame += 1) {
    const peak = Math.max(peaks[frame] as number, peaks[frame + HASH_SPAN] as number);
    if (peak > floor) hashes[frame] = hashOf(levels, frame * BANDS, peak - HASHED_RANGE);
  }
  return { levels, frames, peaks, floor, hashes };
}

/** Which bands rise against their neighbours, and the spectrum's rough shape. The volume changes neither. */
function hashOf(levels: Fingerprint, first: number, floor: number): number {
  let changes = 0;
  let shape = 0;
  let lastRise = 0;
  let lastLevel = 0;
  for (let band = 0; band < BANDS; band += 1) {
    const now = Math.max(floor, levels[first + band] as number);
    const later = Math.max(floor, levels[first + HASH_SPAN * BANDS + band] as number);
    if (band > 0) changes = (changes << 1) | Number(later - now - lastRise > DEAD_ZONE);
    lastRise = later - now;
    if (band % 2 === 1) continue;
    if (band > 0) shape = (shape << 1) | Number(now + later - lastLevel > 2 * DEAD_ZONE);
    lastLevel = now + later;
  }
  return changes === 0 ? 0 : (shape << BANDS) | changes;
}

const bucketOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - BUCKET_BITS);

/** Finds a clip's frames by their hash. */
export class ClipIndex {
  readonly clip: Clip;
  readonly #first = new Int32Array(1 << BUCKET_BITS).fill(-1);
  readonly #next: Int32Array;

  constructor(clip: Clip) {
    this.clip = clip;
    this.#next = new Int32Array(clip.frames);
    const sizes = new Int32Array(1 << BUCKET_BITS);
    for (const [frame, hash] of clip.hashes.entries()) {
      if (hash === 0) continue;
      const bucket = bucketOf(hash);
      const size = (sizes[bucket] = (sizes[bucket] as number) + 1);
      this.#next[frame] = this.#first[bucket] as number;
      this.#first[bucket] = size > MAX_BUCKET_SIZE ? -1 : frame;
    }
  }

  /** Calls `found` for each pair of frames with the same hash, in the order of the other clip. */
  forEachHit({ hashes }: Clip, found: (frame: number, otherFrame: number) => void): void {
    for (let other = 0; other < hashes.length; other += 1) {
      const hash = hashes[other] as number;
      if (hash === 0) continue;
      let frame = this.#first[bucketOf(hash)] as number;
      for (; frame >= 0; frame = this.#next[frame] as number)
        if (this.clip.hashes[frame] === hash) found(frame, other);
    }
  }
}
