import path from 'node:path';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';

/** Audio passes between the steps as interleaved 16-bit samples. */
export type PcmFormat = Pick<AudioRecipe, 'sampleRate' | 'channels'>;

/** Long enough to leave no click, and too short to hear as a gap. */
const FADE_SECONDS = 0.008;

export const bytesPerSample = ({ channels }: PcmFormat): number => channels * 2;

export function secondsOf(pcm: Buffer, format: PcmFormat): number {
  return pcm.length / bytesPerSample(format) / format.sampleRate;
}

/** In floating point from the start, so that neither a downmix nor a gain clips on the way. */
export function shaping({ channels, sampleRate }: PcmFormat): string[] {
  const layout = channels === 1 ? 'mono' : 'stereo';
  return [
    `aresample=${sampleRate}:rematrix_maxval=1`,
    `aformat=sample_fmts=fltp:channel_layouts=${layout}`,
  ];
}

/** The arguments that read PCM from one of our own files, or else from what is fed. */
export function pcmInput({ sampleRate, channels }: PcmFormat, file?: string): string[] {
  const format = ['-f', 's16le', '-ar', String(sampleRate), '-ac', String(channels)];
  const url = file === undefined ? 'pipe:0' : `file:${path.resolve(file)}`;
  return ['-protocol_whitelist', 'file,pipe', ...format, '-i', url];
}

/** A piece of audio that goes into the result, in samples. */
export interface Piece {
  start: number;
  length: number;
  fadesIn: boolean;
  fadesOut: boolean;
}

/** Applies the piece's fades to `pcm`, which holds its samples from `offset` on. */
export function fade(pcm: Buffer, offset: number, piece: Piece, format: PcmFormat): void {
  const size = bytesPerSample(format);
  const fadeSamples = Math.round(format.sampleRate * FADE_SECONDS);
  function ramp(first: number, distanceAt: (sample: number) => number): void {
    const after = Math.min(first + fadeSamples, offset + pcm.length / size);
    for (let sample = Math.max(first, offset); sample < after; sample += 1) {
      const gain = Math.sin(((distanceAt(sample) + 0.5) / fadeSamples) * (Math.PI / 2)) ** 2;
      for (let at = (sample - offset) * size, end = at + size; at < end; at += 2)
        pcm.writeInt16LE(Math.round(pcm.readInt16LE(at) * gain), at);
    }
  }
  if (piece.fadesIn) ramp(0, (sample) => sample);
  if (piece.fadesOut) ramp(piece.length - fadeSamples, (sample) => piece.length - 1 - sample);
}

/** Passes on the pieces of a stream, which are in order, and stops reading after the last. */
export async function* keepPieces(
  stream: AsyncIterable<Buffer>,
  pieces: readonly Piece[],
  format: PcmFormat,
): AsyncGenerator<Buffer> {
  const size = bytesPerSample(format);
  let rest: Buffer = Buffer.alloc(0);
  let position = 0;
  let next = 0;
  for await (const chunk of stream) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const end = position + Math.floor(bytes.length / size);
    rest = bytes.subarray((end - position) * size);
    for (let piece = pieces[next]; piece && piece.start < end; piece = pieces[next]) {
      const from = Math.max(piece.start, position);
      const to = Math.min(piece.start + piece.length, end);
      const kept = bytes.subarray((from - position) * size, (to - position) * size);
      fade(kept, from - piece.start, piece, format);
      if (kept.length > 0) yield kept;
      if (to < piece.start + piece.length) break;
      next += 1;
    }
    if (next === pieces.length) return;
    position = end;
  }
}
