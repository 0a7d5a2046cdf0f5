import { readFileSync } from 'node:fs';
import { writeFileIn } from './folders.ts';

/** Writes a 16-bit mono WAV with none of Podferry's code. `wave` is a function of the time. */
export function writeWav(
  folder: string,
  name: string,
  {
    seconds = 0.2,
    rate = 22_050,
    wave = (t: number) => 0.25 * Math.sin(2 * Math.PI * 440 * t),
    cues = [] as number[],
  } = {},
) {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const chunk = (id: string, ...body: Buffer[]) =>
    Buffer.concat([Buffer.from(id), words(Buffer.concat(body).length), ...body]);
  const data = Int16Array.from(
    { length: Math.round(seconds * rate) },
    (_, at) => wave(at / rate) * 32_767,
  );
  const points = cues.flatMap((frame, at) => [
    words(at + 1, frame),
    Buffer.from('data'),
    words(0, 0, frame),
  ]);
  const chunks = [
    chunk('fmt ', words(0x1_0001, rate, rate * 2, 0x10_0002)),
    chunk('data', Buffer.from(data.buffer)),
    ...(cues.length > 0 ? [chunk('cue ', words(cues.length), ...points)] : []),
  ];
  return writeFileIn(folder, name, chunk('RIFF', Buffer.from('WAVE'), ...chunks));
}

/** A WAV's structure, by its bytes. */
export function readWav(file: string) {
  const bytes = readFileSync(file);
  const chunks = new Map<string, Buffer>();
  for (let at = 12; at < bytes.length;) {
    const size = bytes.readUInt32LE(at + 4);
    chunks.set(bytes.toString('latin1', at, at + 4), bytes.subarray(at + 8, at + 8 + size));
    at += 8 + size + (size % 2);
  }
  const [fmt, data, cue] = ['fmt ', 'data', 'cue '].map((id) => chunks.get(id)!);
  const [tag, channels, bits] = [0, 2, 14].map((at) => fmt.readUInt16LE(at));
  const frameBytes = (channels * bits) / 8;
  const sampleAt = (frame: number) =>
    tag === 3
      ? data.readFloatLE(frame * frameBytes)
      : data.readIntLE(frame * frameBytes, bits / 8) / 2 ** (bits - 1);
  const points = (offset: number) =>
    Array.from({ length: cue?.readUInt32LE() ?? 0 }, (_, at) =>
      cue.readUInt32LE(4 + at * 24 + offset),
    );
  return {
    header: {
      chunks: [...chunks.keys()].join(),
      fmtBytes: fmt.length,
      sizeIsRight: bytes.readUInt32LE(4) === bytes.length - 8,
      tag,
      channels,
      bits,
      rate: fmt.readUInt32LE(4),
    },
    frames: data.length / frameBytes,
    samples: () => Array.from({ length: data.length / frameBytes }, (_, frame) => sampleAt(frame)),
    markers: points(20),
    positions: points(4),
  };
}

export const peakOf = (samples: number[]) =>
  samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** In Hz, from the rising zero crossings of the middle half. */
export function pitchOf(samples: number[], rate: number) {
  const rises = samples.flatMap((value, at) =>
    value >= 0 && samples[at - 1] < 0 && at > samples.length / 4 && at < samples.length * 0.75
      ? at
      : [],
  );
  return ((rises.length - 1) * rate) / (rises.at(-1)! - rises[0]);
}
