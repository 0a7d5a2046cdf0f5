import { frameLength, frameSeconds } from './frames.ts';

/** LAME's own delay and every decoder's, in samples. Players that read the LAME tag skip both. */
export const ENCODER_DELAY = 576;
export const DECODER_DELAY = 529;
export const MAX_BIT_RATE_INDEX = 14;

/** Frames that cannot be joined as they are. The caller encodes the audio in one piece instead. */
export class CannotJoin extends Error {}

const isMpeg1 = (frame: Buffer): boolean => (frame.readUInt8(1) & 8) !== 0;
const sideStart = (frame: Buffer): number => (frame.readUInt8(1) & 1 ? 4 : 6);

export const channelsOf = (frame: Buffer): number => (frame.readUInt8(3) >>> 6 === 3 ? 1 : 2);
export const bitRateIndex = (frame: Buffer): number => frame.readUInt8(2) >>> 4;
export const frameSamples = (sampleRate: number): number => (sampleRate < 32_000 ? 576 : 1152);

/** Where a frame's share of the main data begins, after its header and side information. */
function dataStart(frame: Buffer): number {
  const [mono, stereo] = isMpeg1(frame) ? [17, 32] : [9, 17];
  return sideStart(frame) + (channelsOf(frame) === 1 ? mono : stereo);
}

function sideBits(frame: Buffer, at: number, count: number): number {
  const word = frame.readUIntBE(sideStart(frame) + (at >> 3), 3);
  return (word >>> (24 - (at & 7) - count)) & ((1 << count) - 1);
}

/** The bit at which the side information of each granule and channel starts. */
function granulesOf(frame: Buffer): number[] {
  const isMono = channelsOf(frame) === 1;
  if (isMpeg1(frame)) return isMono ? [18, 77] : [20, 79, 138, 197];
  return isMono ? [9] : [10, 73];
}

/** How many bytes of a frame's audio lie in the frames before it: its use of the bit reservoir. */
export function borrowedBytes(frame: Buffer): number {
  return sideBits(frame, 0, isMpeg1(frame) ? 9 : 8);
}

/**
 * Whether two frames for the same moment begin with the same shape of window. Only then does
 * either one cancel the aliasing of the frame before the other.
 */
export function startAlike(a: Buffer, b: Buffer): boolean {
  const switching = isMpeg1(a) ? 33 : 38;
  // The flag for window switching, then the block type: 2 and 3 begin short.
  const startsShort = (frame: Buffer, at: number): boolean =>
    sideBits(frame, at + switching, 3) >= 6;
  return granulesOf(a)
    .slice(0, channelsOf(a))
    .every((at) => startsShort(a, at) === startsShort(b, at));
}

/** The bytes that `next` borrows from the frames before it. */
export function readReservoir(before: readonly Buffer[], next: Buffer): Buffer {
  const bytes = Buffer.alloc(borrowedBytes(next));
  overLastBytes(before, bytes.length, (data, at) => data.copy(bytes, at));
  return bytes;
}

/** Puts bytes where the next frame looks for them. The frames must leave that much room unused. */
export function writeReservoir(before: readonly Buffer[], bytes: Buffer): void {
  overLastBytes(before, bytes.length, (data, at) => bytes.copy(data, 0, at));
}

function overLastBytes(
  frames: readonly Buffer[],
  count: number,
  visit: (data: Buffer, at: number) => void,
): void {
  let left = count;
  for (let index = frames.length - 1; left > 0; index -= 1) {
    const frame = frames[index];
    if (!frame) return;
    const data = frame.subarray(Math.max(dataStart(frame), frame.length - left));
    left -= data.length;
    visit(data, left);
  }
}

/** A silent frame in the format of `model`, without a checksum. */
export function blankFrame(model: Buffer, rateIndex: number, isPadded = false): Buffer {
  const header = Buffer.from([...model.subarray(0, 4), 0, 0]);
  header.writeUInt8(header.readUInt8(1) | 1, 1);
  header.writeUInt8((rateIndex << 4) | (header.readUInt8(2) & 0x0c) | (isPadded ? 2 : 0), 2);
  return Buffer.concat([header], frameLength(header, 0) ?? 0);
}

/** The bit rate that an index stands for in the format of `model`. */
export function kbpsAt(model: Buffer, rateIndex: number): number {
  const frame = blankFrame(model, rateIndex);
  return Math.round(frame.length / frameSeconds(frame, 0) / 1000) * 8;
}

/**
 * Moves the audio of frames that borrow nothing into frames of another bit rate, as early as it may
 * lie, so that the last ones have room to lend. Null if that leaves less than `spareBytes`.
 */
export function repack(
  frames: readonly Buffer[],
  { model, rateIndex, spareBytes }: { model: Buffer; rateIndex: number; spareBytes: number },
): Buffer[] | null {
  const exactBytes = kbpsAt(model, rateIndex) * 125 * frameSeconds(blankFrame(model, 1), 0);
  const packed: Buffer[] = [];
  let spare = 0;
  for (const [at, frame] of frames.entries()) {
    const isPadded = Math.floor((at + 1) * (exactBytes % 1)) > Math.floor(at * (exactBytes % 1));
    const target = blankFrame(model, rateIndex, isPadded);
    // Which kinds of joint stereo it uses is the frame's own.
    target.writeUInt8((model.readUInt8(3) & 0xcf) | (frame.readUInt8(3) & 0x30), 3);
    frame.copy(target, 4, sideStart(frame), dataStart(frame));
    const borrowed = Math.min(spare, isMpeg1(frame) ? 511 : 255);
    target.writeUInt16BE(target.readUInt16BE(4) | (borrowed << (isMpeg1(frame) ? 7 : 8)), 4);
    const bits = granulesOf(frame).reduce((sum, bit) => sum + sideBits(frame, bit, 12), 0);
    const audio = frame.subarray(dataStart(frame), dataStart(frame) + Math.ceil(bits / 8));
    const room = borrowed + target.length - dataStart(target);
    spare = room - audio.length;
    if (spare < 0 || borrowedBytes(frame) > 0) return null;
    packed.push(target);
    writeReservoir(packed, Buffer.concat([audio], room));
  }
  return spare >= spareBytes ? packed : null;
}

/** The frames of a stream that holds nothing else. They share its memory. */
export function splitFrames(bytes: Buffer): Buffer[] {
  const frames: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = frameLength(bytes, at);
    if (length === null) throw new CannotJoin('The encoder wrote more than frames.');
    frames.push(bytes.subarray(at, at + length));
    at += length;
  }
  return frames;
}
