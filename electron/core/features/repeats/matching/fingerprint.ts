import FFT from 'fft.js';

/**
 * The level of each band in each frame, in half decibels above one step of a 16-bit sample.
 * Levels, unlike the usual sign bits, show a voice that is added to the same music.
 * Fingerprints are stored, so a change to these numbers needs a migration that drops them.
 */
export type Fingerprint = Uint8Array;

export const SAMPLE_RATE = 8000;
export const WINDOW = 1024;
export const HOP = 320;
export const FRAMES_PER_SECOND = SAMPLE_RATE / HOP;
export const BANDS = 16;
/** One decibel, in a fingerprint's units. */
export const DB = 2;

/** What survives the lowest bitrates and sample rates. */
const LOWEST_HZ = 140;
const HIGHEST_HZ = 3400;
export const BAND_EDGES_HZ = Array.from(
  { length: BANDS + 1 },
  (_, at) => LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** (at / BANDS),
);
const EDGE_BINS = BAND_EDGES_HZ.map((hz) => Math.round((hz * WINDOW) / SAMPLE_RATE));
const HANN = Float64Array.from(
  { length: WINDOW },
  (_, at) => Math.sin((Math.PI * at) / WINDOW) ** 2,
);
/** Turns the bins' summed power into a mean square of samples. */
const POWER_SCALE = 16 / (3 * WINDOW ** 2);

export const secondsOf = (fingerprint: Fingerprint): number =>
  fingerprint.length / BANDS / FRAMES_PER_SECOND;

export const frameAt = (seconds: number): number => Math.round(seconds * FRAMES_PER_SECOND);

export const sliceOf = (fingerprint: Fingerprint, from: number, to: number): Fingerprint =>
  fingerprint.slice(frameAt(from) * BANDS, frameAt(to) * BANDS);

/** A frame for each whole window of the samples, which are mono at `SAMPLE_RATE`. */
export function fingerprintSamples({ samples }: { samples: Int16Array }): Fingerprint {
  const frames = Math.max(0, Math.floor((samples.length - WINDOW) / HOP) + 1);
  const levels = new Uint8Array(frames * BANDS);
  const fft = new FFT(WINDOW);
  const windowed = new Float64Array(WINDOW);
  const spectrum = new Float64Array(WINDOW * 2);
  for (let frame = 0; frame < frames; frame += 1) {
    for (let at = 0; at < WINDOW; at += 1)
      windowed[at] = (samples[frame * HOP + at] as number) * (HANN[at] as number);
    fft.realTransform(spectrum, windowed);
    for (let band = 0; band < BANDS; band += 1) {
      let power = 0;
      const end = (EDGE_BINS[band + 1] as number) * 2;
      for (let at = (EDGE_BINS[band] as number) * 2; at < end; at += 1)
        power += (spectrum[at] as number) ** 2;
      levels[frame * BANDS + band] = Math.round(10 * DB * Math.log10(1 + power * POWER_SCALE));
    }
  }
  return levels;
}
