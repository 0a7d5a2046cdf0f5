import { writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { clamp, sum } from '#shared/numbers.ts';
import { input } from '../../../platform/media/ffmpeg.ts';
import type { FrameIndex } from '../../../platform/media/mpeg/frame-index.ts';
import {
  blankFrame,
  CannotJoin,
  DECODER_DELAY,
  ENCODER_DELAY,
  frameSamples,
  kbpsAt,
  MAX_BIT_RATE_INDEX,
  readReservoir,
  writeReservoir,
} from '../../../platform/media/mpeg/layer3.ts';
import { codec, encodeFrames, undoingLame, type Work } from './encoder.ts';
import { bytesPerSample, fade, pcmInput, type PcmFormat, type Piece } from './pcm.ts';

/** Encoded before and after each bridge, and thrown away. */
const MARGIN_FRAMES = 5;
/** Decoded before an excerpt, because each frame's sound overlaps those before it. */
const RUN_UP_FRAMES = 3;
/** The bit reservoir reaches back no further than this, even at the lowest bit rates. */
export const RESERVOIR_FRAMES = 96;
const JOINT_STEREO = 1;

/** Frames of the result that are encoded anew, by their numbers. */
export interface Bridge {
  first: number;
  after: number;
}

/** A piece of the source and its place in the result, in a decoder's samples with no delay taken off. */
export interface PlacedPiece extends Piece {
  at: number;
}

export interface Layout {
  index: FrameIndex;
  format: PcmFormat;
  lead: { pcm: Buffer; at: number };
  pieces: PlacedPiece[];
}

/** The bit rate index for a bridge's frames: the source's, or a step above the average if it varies. */
export function bridgeRateIndex({ bitRates, count }: FrameIndex): number {
  const average = sum([...bitRates].map(([rateIndex, frames]) => rateIndex * frames)) / count;
  return bitRates.size === 1 ? average : Math.min(Math.ceil(average) + 1, MAX_BIT_RATE_INDEX);
}

/**
 * The frames of each bridge, on the same grid as the source's. They borrow nothing, and are a step
 * below their final bit rate, which leaves room for what the source's next frame borrows.
 */
export async function encodeBridges(
  work: Work,
  layout: Layout,
  bridges: readonly Bridge[],
): Promise<Buffer[][]> {
  const { index, format } = layout;
  const file = `${work.target}.bridges.pcm`;
  await writeFile(file, await soundOf(work, layout, bridges));
  const kbps = kbpsAt(index.model, Math.max(1, bridgeRateIndex(index) - 1));
  const recipe = { extension: 'mp3', kbps };
  const isJoint = index.model.readUInt8(3) >>> 6 === JOINT_STEREO;
  const frames = await encodeFrames(work, [
    ...pcmInput(format, file),
    ...codec(recipe, undoingLame(recipe)),
    // So little is encoded that LAME can take its time.
    ...['-compression_level', '2', '-reservoir', '0', '-joint_stereo', isJoint ? '1' : '0'],
  ]);
  let at = 0;
  return bridges.map(({ first, after }) => {
    const own = frames.slice(at + MARGIN_FRAMES, at + MARGIN_FRAMES + after - first);
    if (own.length < after - first) throw new CannotJoin('The encoder wrote too few frames.');
    at += own.length + 2 * MARGIN_FRAMES;
    return own;
  });
}

/** What the result sounds like in and around each bridge, early by the delay that encoding adds. */
async function soundOf(work: Work, layout: Layout, bridges: readonly Bridge[]): Promise<Buffer[]> {
  const { format, lead, pieces } = layout;
  const samples = frameSamples(format.sampleRate);
  const size = bytesPerSample(format);
  const windows = bridges.map(({ first, after }) => {
    const at = (first - MARGIN_FRAMES) * samples + ENCODER_DELAY + DECODER_DELAY;
    const length = (after - first + 2 * MARGIN_FRAMES) * samples;
    return { at, end: at + length, pcm: Buffer.alloc(length * size) };
  });
  const excerpts = windows.flatMap((window) =>
    pieces.flatMap((piece) => {
      const from = Math.max(window.at, piece.at);
      const to = Math.min(window.end, piece.at + piece.length);
      if (to <= from) return [];
      const pcm = window.pcm.subarray((from - window.at) * size, (to - window.at) * size);
      return [{ piece, pcm, start: piece.start + from - piece.at }];
    }),
  );
  await decodeInto(work, layout, excerpts);
  for (const { piece, pcm, start } of excerpts) fade(pcm, start - piece.start, piece, format);
  const [opening] = windows;
  if (opening && lead.pcm.length > 0) lead.pcm.copy(opening.pcm, (lead.at - opening.at) * size);
  return windows.map(({ pcm }) => pcm);
}

/** Fills each `pcm` with the source's samples from `start` on, with one run of ffmpeg for all. */
async function decodeInto(
  { ffmpeg, target, signal, subject }: Work,
  { index, format }: Layout,
  excerpts: readonly { start: number; pcm: Buffer }[],
): Promise<void> {
  const samples = frameSamples(format.sampleRate);
  const size = bytesPerSample(format);
  const blank = (): Buffer => blankFrame(index.model, MAX_BIT_RATE_INDEX);
  // ffmpeg takes a file for an MP3 by a run of like frames at its start.
  const stream = [blank(), blank(), blank()];
  const places: { pcm: Buffer; from: number; to: number }[] = [];
  for (const { start, pcm } of excerpts) {
    const first = clamp(Math.floor(start / samples) - RUN_UP_FRAMES, 0, index.count - 1);
    const frames = await index.read(first, Math.ceil((start + pcm.length / size) / samples));
    const carrier = blank();
    const earlier = await index.read(first - RESERVOIR_FRAMES, first);
    if (frames[0]) writeReservoir([carrier], readReservoir(earlier, frames[0]));
    const from = (stream.length + 1 - first) * samples + start;
    stream.push(carrier, ...frames);
    places.push({ pcm, from: from * size, to: stream.length * samples * size });
  }
  const file = `${target}.excerpts.mp3`;
  await writeFile(file, Buffer.concat(stream));
  let decoded: Buffer = Buffer.alloc(0);
  await ffmpeg.run(['-f', 'mp3', ...input(file), '-f', 's16le', 'pipe:1'], {
    signal,
    subject,
    read: async (stdout) => void (decoded = await buffer(stdout)),
  });
  if (decoded.length !== stream.length * samples * size)
    throw new CannotJoin('Frames near a cut are damaged.');
  for (const { pcm, from, to } of places) decoded.subarray(from, to).copy(pcm);
}
