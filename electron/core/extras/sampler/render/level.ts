import { gatedLoudness, kWeighting } from '../../../platform/media/loudness.ts';
import { blocksOf, type Pcm } from './pcm.ts';

const TARGET_LUFS = -16;
const CEILING = 10 ** (-1 / 20);
const MAX_GAIN = 10 ** (60 / 20);
/** Loudness means little for a single hit, so anything shorter goes by its peak. */
const MIN_MEASURED_SECONDS = 2;
const STEP_SECONDS = 0.1;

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
