import { sum } from '#shared/numbers.ts';
import { blocksOf, type Pcm } from './pcm.ts';

const TARGET_LUFS = -16;
const CEILING = 10 ** (-1 / 20);
const MAX_GAIN = 10 ** (60 / 20);
/** Loudness means little for a single hit, so anything shorter goes by its peak. */
const MIN_MEASURED_SECONDS = 2;
const STEP_SECONDS = 0.1;

type Biquad = [b0: number, b1: number, b2: number, a1: number, a2: number];

/** The gain that normalises a sound. It never takes a peak over the ceiling. */
export function normalisingGain(pcm: Pcm): number {
  const { peak, energies } = measure(pcm);
  if (peak === 0) return 1;
  const lufs =
    energies.length * STEP_SECONDS < MIN_MEASURED_SECONDS ? null : gatedLoudness(energies);
  const toTarget = lufs === null ? Infinity : 10 ** ((TARGET_LUFS - lufs) / 20);
  return Math.min(CEILING / peak, toTarget, MAX_GAIN);
}

/** ITU-R BS.1770, done here because ffmpeg would have to be started again for every sound. */
function measure(pcm: Pcm): { peak: number; energies: number[] } {
  const { channels, sampleRate } = pcm;
  const [[b0, b1, b2, a1, a2], [, , , c1, c2]] = kWeighting(sampleRate);
  const step = Math.round(sampleRate * STEP_SECONDS);
  const state = new Float64Array(channels * 4);
  const energies: number[] = [];
  let [peak, energy, count] = [0, 0, 0];
  for (const block of blocksOf(pcm)) {
    for (let at = 0; at < block.length;) {
      for (let s = 0; s < state.length; s += 4, at += 1) {
        const x = block[at] as number;
        const shelved = b0 * x + (state[s] as number);
        state[s] = b1 * x - a1 * shelved + (state[s + 1] as number);
        state[s + 1] = b2 * x - a2 * shelved;
        const y = shelved + (state[s + 2] as number);
        state[s + 2] = -2 * shelved - c1 * y + (state[s + 3] as number);
        state[s + 3] = shelved - c2 * y;
        energy += y * y;
        if (Math.abs(x) > peak) peak = Math.abs(x);
      }
      if ((count += 1) < step) continue;
      energies.push(energy / step);
      energy = count = 0;
      // Numbers that have decayed to almost nothing are very slow to compute with.
      state.forEach((value, index) => (state[index] = Math.abs(value) < 1e-20 ? 0 : value));
    }
  }
  return { peak, energies };
}

function gatedLoudness(energies: readonly number[]): number | null {
  const mean = (values: readonly number[]): number => sum(values) / values.length;
  const lufs = (energy: number): number => -0.691 + 10 * Math.log10(energy);
  const audible = energies
    .slice(3)
    .map((_, at) => mean(energies.slice(at, at + 4)))
    .filter((energy) => lufs(energy) > -70);
  const gate = mean(audible) / 10;
  return audible.length === 0 ? null : lufs(mean(audible.filter((energy) => energy > gate)));
}

/** A shelf for the head and a high-pass, from the standard's analogue prototypes. */
function kWeighting(sampleRate: number): [Biquad, Biquad] {
  const design = (hertz: number, q: number, high: number, band: number, low: number): Biquad => {
    const k = Math.tan((Math.PI * hertz) / sampleRate);
    const a0 = 1 + k / q + k * k;
    const terms = [
      high + (band * k) / q + low * k * k,
      2 * (low * k * k - high),
      high - (band * k) / q + low * k * k,
      2 * (k * k - 1),
      1 - k / q + k * k,
    ];
    return terms.map((term) => term / a0) as Biquad;
  };
  const boost = 10 ** (3.99984385 / 20);
  return [
    design(1681.97445, 0.70717524, boost, boost ** 0.49966677, 1),
    design(38.1354709, 0.50032704, 1, 0, 0),
  ];
}
