import type { Clip } from './clip.ts';
import { BANDS, DB } from './fingerprint.ts';

/** Encoders spend few bits on bands this far below a frame's loudest. */
const COMPARED_RANGE = 22 * DB;
const GAIN_RANGE = 12 * DB;
/** How far encoding may move a band's level. */
const TOLERANCE = 1.5 * DB;
/** A frame's summed differences beyond the tolerance count against the match above this. */
const ALLOWANCE = 1.5 * DB;
/** So that one damaged frame cannot end a match, while a syllable does. */
const MAX_FRAME_ERROR = 7 * DB;
const MAX_DOUBT = 14 * DB;
/** The gain follows a leveller, but not a voice. */
const GAIN_RATE = 0.15;
const MAX_GAIN_STEP = 2 * DB;
const SEED_FRAMES = 6;

/** Frames `start` up to `end` of a clip, which the other clip has between `shift` and `shift + 1` frames later. */
export interface Run {
  start: number;
  end: number;
  shift: number;
}

/** Compares two clips at one offset, frame by frame. */
class Comparison {
  readonly shift: number;
  /** The frames of the first clip that the second has too. */
  readonly first: number;
  readonly last: number;
  gain = 0;
  /** How far the gain was off, in the frame last compared. */
  #drift = 0;
  readonly #a: Clip;
  readonly #b: Clip;

  constructor(a: Clip, b: Clip, shift: number) {
    this.#a = a;
    this.#b = b;
    this.shift = shift;
    this.first = Math.max(0, -shift - 1);
    this.last = Math.min(a.frames, b.frames - shift) - 1;
  }

  /** Sets the gain from the frames around `seed`, and returns their error. */
  calibrate(seed: number): number {
    const from = Math.max(this.first + 1, seed - SEED_FRAMES);
    const to = Math.min(this.last, seed + SEED_FRAMES);
    const gains: number[] = [];
    for (let at = from; at <= to; at += 1)
      gains.push((this.#a.peaks[at] as number) - (this.#b.peaks[at + this.shift] as number));
    this.gain = gains.sort((x, y) => x - y)[gains.length >> 1] ?? 0;
    let error = 0;
    for (let at = from; at <= to; at += 1) error += this.#errorAt(at, 0);
    return error;
  }

  /** The last frame that matches, going from `seed` in `direction`. */
  follow(seed: number, direction: 1 | -1): number {
    const { gain } = this;
    let reached = seed;
    let doubt = 0;
    for (let at = seed; at >= this.first && at <= this.last; at += direction) {
      let error = Math.min(MAX_FRAME_ERROR, this.#errorAt(at, TOLERANCE));
      const step = Math.max(-MAX_GAIN_STEP, Math.min(MAX_GAIN_STEP, this.#drift));
      // A compressor moves all bands together, and faster than the gain follows.
      if (error > 0) error = Math.min(error, this.#errorAt(at, TOLERANCE, this.gain + step));
      doubt = Math.max(0, doubt + error - ALLOWANCE);
      if (doubt > MAX_DOUBT) break;
      if (doubt === 0) reached = at;
      this.gain += GAIN_RATE * step;
    }
    this.gain = gain;
    return reached;
  }

  /** The true offset lies between two frames, so any level between theirs is no error. */
  #errorAt(frame: number, tolerance: number, gain = this.gain): number {
    const a = this.#a;
    const b = this.#b;
    const before = Math.max(0, frame + this.shift);
    const after = Math.min(b.frames - 1, frame + this.shift + 1);
    const otherPeak = Math.min(b.peaks[before] as number, b.peaks[after] as number) + gain;
    const peak = Math.max(a.peaks[frame] as number, otherPeak);
    const floor = Math.max(peak - COMPARED_RANGE, Math.min(a.floor, b.floor + gain));
    const loud = Math.max(peak - GAIN_RANGE, floor);
    let error = 0;
    let drift = 0;
    let loudBands = 0;
    for (let band = 0; band < BANDS; band += 1) {
      const level = Math.max(floor, a.levels[frame * BANDS + band] as number);
      const one = Math.max(floor, (b.levels[before * BANDS + band] as number) + gain);
      const two = Math.max(floor, (b.levels[after * BANDS + band] as number) + gain);
      const outside = Math.max(level - Math.max(one, two), Math.min(one, two) - level);
      if (outside > tolerance) error += outside - tolerance;
      if (level <= loud || one <= floor || two <= floor) continue;
      drift += level - (one + two) / 2;
      loudBands += 1;
    }
    this.#drift = loudBands > 0 ? drift / loudBands : 0;
    return error;
  }
}

/** How far the clips stay the same recording, on both sides of two frames that look alike. */
export function runAround(a: Clip, b: Clip, frame: number, otherFrame: number): Run {
  const later = new Comparison(a, b, otherFrame - frame);
  const earlier = new Comparison(a, b, otherFrame - frame - 1);
  const best = later.calibrate(frame) <= earlier.calibrate(frame) ? later : earlier;
  return { start: best.follow(frame, -1), end: best.follow(frame, 1) + 1, shift: best.shift };
}
