import { blocksOf, type Pcm } from './pcm.ts';

const HOP_SECONDS = 0.001;
/** Longer than a cycle of the deepest bass, so that a steady tone never rises above its own past. */
const MEMORY_HOPS = 30;
const MIN_GAP_HOPS = 50;
/** An attack may take this long to develop. */
const ATTACK_HOPS = 3;
const RISE = 2.5;
/** Relative to the loudest moment of the sound. */
const QUIETEST = 0.03;

/** The frames at which the sound, or its treble, suddenly grows. */
export function findTransients(pcm: Pcm): number[] {
  const hop = Math.round(pcm.sampleRate * HOP_SECONDS);
  const bands = envelopes(pcm, hop).map((envelope) => ({
    envelope,
    floor: QUIETEST * envelope.reduce((max, value) => Math.max(max, value), 1e-4),
  }));
  const onsets: number[] = [];
  const length = bands[0]?.envelope.length ?? 0;
  // A transient at the very start of the file needs no marker.
  for (let at = MEMORY_HOPS / 2; at < length; at += 1) {
    const rises = bands.some(({ envelope, floor }) => {
      const level = envelope[at] as number;
      if (level < floor) return false;
      for (let before = Math.max(at - MEMORY_HOPS, 0); before <= at - ATTACK_HOPS; before += 1) {
        if ((envelope[before] as number) * RISE > level) return false;
      }
      return true;
    });
    if (!rises) continue;
    // A hop early, so that the attack is whole.
    onsets.push((at - 1) * hop);
    at += MIN_GAP_HOPS;
  }
  return onsets;
}

/** The peak of each hop: of the signal, and of its slope, which shows a click above a loud tone. */
function envelopes(pcm: Pcm, hop: number): number[][] {
  const { channels } = pcm;
  const levels: number[] = [];
  const slopes: number[] = [];
  const previous = new Float32Array(channels);
  let [level, slope, count] = [0, 0, 0];
  for (const block of blocksOf(pcm)) {
    for (let at = 0; at < block.length; at += 1) {
      const value = block[at] as number;
      level = Math.max(level, Math.abs(value));
      slope = Math.max(slope, Math.abs(value - (previous[at % channels] as number)));
      previous[at % channels] = value;
      if ((count += 1) < hop * channels) continue;
      levels.push(level);
      slopes.push(slope);
      level = slope = count = 0;
    }
  }
  return [levels, slopes];
}
