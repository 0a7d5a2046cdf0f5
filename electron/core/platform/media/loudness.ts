import { sum } from '#shared/numbers.ts';

type Biquad = [b0: number, b1: number, b2: number, a1: number, a2: number];

/** For each block of a sound, its energy as ITU-R BS.1770 weighs it, and its highest sample. */
export interface Envelope {
  energies: Float32Array;
  peaks: Float32Array;
}

export interface EnvelopeRequest {
  /** Interleaved 16-bit samples of one or two channels. A rest of less than a block is left out. */
  pcm: Uint8Array;
  sampleRate: number;
  channels: number;
  blockSamples: number;
  /** What a sample of 1 stands for. */
  scale: number;
  /** The filters' state from the audio before, or empty at the start. */
  state: number[];
}

export function envelopeOf(request: EnvelopeRequest): Envelope & Pick<EnvelopeRequest, 'state'> {
  const { pcm, sampleRate, channels, blockSamples, scale } = request;
  const samples = new Int16Array(pcm.buffer, pcm.byteOffset, pcm.length >> 1);
  const [[b0, b1, b2, a1, a2], [, , , c1, c2]] = kWeighting(sampleRate);
  const count = Math.floor(samples.length / channels / blockSamples);
  const [energies, peaks] = [new Float32Array(count), new Float32Array(count)];
  const state: number[] = [];
  for (let channel = 0; channel < channels; channel += 1) {
    let [s0 = 0, s1 = 0, s2 = 0, s3 = 0] = request.state.slice(channel * 4);
    for (let block = 0, at = channel; block < count; block += 1) {
      let energy = 0;
      let peak = 0;
      for (const end = at + blockSamples * channels; at < end; at += channels) {
        const sample = samples[at] as number;
        // The offset keeps silence from decaying into numbers that are very slow to compute with.
        const x = sample + 1e-6;
        const shelved = b0 * x + s0;
        s0 = b1 * x + s1 - a1 * shelved;
        s1 = b2 * x - a2 * shelved;
        const y = shelved + s2;
        s2 = s3 - 2 * shelved - c1 * y;
        s3 = shelved - c2 * y;
        energy += y * y;
        if (sample * sample > peak) peak = sample * sample;
      }
      energies[block] = (energies[block] as number) + (energy * scale * scale) / blockSamples;
      peaks[block] = Math.max(peaks[block] as number, Math.sqrt(peak) * scale);
    }
    state.push(s0, s1, s2, s3);
  }
  return { energies, peaks, state };
}

/** In LUFS, from the mean energy of each tenth of a second. Null if nothing passes the gate. */
export function gatedLoudness(energies: readonly number[]): number | null {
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
export function kWeighting(sampleRate: number): [Biquad, Biquad] {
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
