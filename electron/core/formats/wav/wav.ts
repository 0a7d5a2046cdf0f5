import { AppError } from '#shared/errors.ts';
import type { SampleFormat } from '#shared/sampler/specs.ts';
import type { ByteSource } from '../../platform/media/byte-source.ts';

export const SAMPLE_BYTES = { s16: 2, s24: 3, f32: 4 };
const CUE_BYTES = 24;
const MAX_CHUNKS = 1000;
const MAX_CUES = 10_000;

function chunkHeader(id: string, size: number): Buffer {
  const header = Buffer.alloc(8, id);
  header.writeUInt32LE(size, 4);
  return header;
}

/** What goes before and after the audio. Samplers refuse ffmpeg's longer `fmt` and its LIST chunk. */
export function wavFrame(
  { sampleRate, channels, encoding }: SampleFormat,
  frames: number,
  markers: readonly number[],
): { head: Buffer; tail: Buffer } {
  const frameBytes = channels * SAMPLE_BYTES[encoding];
  const dataBytes = frames * frameBytes;
  const fmt = Buffer.alloc(16);
  fmt.writeUInt16LE(encoding === 'f32' ? 3 : 1, 0);
  fmt.writeUInt16LE(channels, 2);
  fmt.writeUInt32LE(sampleRate, 4);
  fmt.writeUInt32LE(sampleRate * frameBytes, 8);
  fmt.writeUInt16LE(frameBytes, 12);
  fmt.writeUInt16LE(SAMPLE_BYTES[encoding] * 8, 14);
  const tail = Buffer.concat([
    Buffer.alloc(dataBytes % 2),
    ...(markers.length > 0 ? cueChunk(markers) : []),
  ]);
  const riffBytes = 36 + dataBytes + tail.length;
  if (riffBytes >= 2 ** 32)
    throw new AppError('too-large', 'It comes to more than the 4 GB that a WAV file can hold.');
  return {
    head: Buffer.concat([
      chunkHeader('RIFF', riffBytes),
      Buffer.from('WAVE'),
      chunkHeader('fmt ', 16),
      fmt,
      chunkHeader('data', dataBytes),
    ]),
    tail,
  };
}

function cueChunk(markers: readonly number[]): Buffer[] {
  const body = Buffer.alloc(4 + markers.length * CUE_BYTES);
  body.writeUInt32LE(markers.length);
  markers.forEach((frame, index) => {
    const at = 4 + index * CUE_BYTES;
    body.writeUInt32LE(index + 1, at);
    // The Morphagene wants the frame in both places.
    body.writeUInt32LE(frame, at + 4);
    body.write('data', at + 8);
    body.writeUInt32LE(frame, at + 20);
  });
  return [chunkHeader('cue ', body.length), body];
}

export interface WavFacts {
  sampleRate: number;
  seconds: number;
  /** In seconds. */
  cues: number[];
}

/** Null for a file of another kind. */
export async function readWavFacts({ read, size }: ByteSource): Promise<WavFacts | null> {
  if (!/^RIFF[^]{4}WAVE$/.test((await read(0, 12)).toString('latin1'))) return null;
  let [sampleRate, byteRate, dataBytes] = [0, 0, 0];
  let frames: number[] = [];
  for (let at = 12, count = 0; count < MAX_CHUNKS; count += 1) {
    const header = await read(at, 20);
    if (header.length < 8) break;
    const id = header.toString('latin1', 0, 4);
    const length = Math.min(header.readUInt32LE(4), size - at - 8);
    if (id === 'fmt ' && header.length === 20)
      [sampleRate, byteRate] = [header.readUInt32LE(12), header.readUInt32LE(16)];
    if (id === 'data') dataBytes = length;
    if (id === 'cue ')
      frames = cueFrames(await read(at + 8, Math.min(length, 4 + MAX_CUES * CUE_BYTES)));
    at += 8 + length + (length % 2);
  }
  return sampleRate > 0 && byteRate > 0
    ? {
        sampleRate,
        seconds: dataBytes / byteRate,
        cues: frames.map((frame) => frame / sampleRate),
      }
    : null;
}

function cueFrames(body: Buffer): number[] {
  const count =
    body.length < 4 ? 0 : Math.min(body.readUInt32LE(), Math.floor((body.length - 4) / CUE_BYTES));
  // Some programs fill in only one of the two fields.
  return Array.from(
    { length: count },
    (_, at) =>
      body.readUInt32LE(4 + at * CUE_BYTES + 20) || body.readUInt32LE(4 + at * CUE_BYTES + 4),
  );
}
