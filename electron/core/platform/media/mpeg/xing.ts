import { blankFrame } from './layer3.ts';

const HAS_FRAMES = 1;
const HAS_FRAMES_BYTES_AND_TABLE = 7;
const HAS_QUALITY = 8;
/** The sizes of the fields that the flags announce, lowest flag first. */
const FIELD_BYTES = [4, 4, 100, 4];
/** From the header's start when it has every field, and then from the LAME tag's start. */
const LAME_TAG = { start: 120, gapless: 21, musicBytes: 28, checksum: 34, bytes: 36 };
/** After the header and the longest side information. */
const LAST_OFFSET = 36;
/** The bit rate index of a frame that has room for the table, at any sample rate. */
const LARGE_FRAME_BIT_RATE = 9;

/** The samples that an encoder added before and after the audio. */
export interface Gapless {
  delay: number;
  padding: number;
}

/** Where the header goes: after the side information, whose size follows the version and the channels. */
function offsetIn(frame: Buffer): number {
  const isMono = frame.readUInt8(3) >>> 6 === 3;
  const isMpeg1 = (frame.readUInt8(1) & 8) !== 0;
  return 4 + (isMpeg1 ? (isMono ? 17 : 32) : isMono ? 9 : 17);
}

/** The Xing, Info or VBRI header that an encoder puts in an MP3's first frame, or null. */
export function readXing(frame: Buffer): { frames: number | null } | null {
  if (frame.length < LAST_OFFSET + 18) return null;
  if (frame.toString('latin1', LAST_OFFSET, LAST_OFFSET + 4) === 'VBRI')
    return { frames: frame.readUInt32BE(LAST_OFFSET + 14) };
  const at = offsetIn(frame);
  if (!/^(Xing|Info)$/.test(frame.toString('latin1', at, at + 4))) return null;
  return { frames: frame.readUInt32BE(at + 4) & HAS_FRAMES ? frame.readUInt32BE(at + 8) : null };
}

/** What the LAME tag in an MP3's first frame tells players to skip, or null. */
export function readGapless(frame: Buffer): Gapless | null {
  if (!readXing(frame)) return null;
  const flags = frame.readUInt32BE(offsetIn(frame) + 4);
  const fields = FIELD_BYTES.reduce((sum, bytes, bit) => sum + ((flags >> bit) & 1) * bytes, 0);
  const tag = frame.subarray(offsetIn(frame) + 8 + fields);
  if (tag.length < LAME_TAG.bytes || !/^(LAME|Lav[cf])/.test(tag.toString('latin1', 0, 4)))
    return null;
  const both = tag.readUIntBE(LAME_TAG.gapless, 3);
  return { delay: both >> 12, padding: both & 0xfff };
}

/**
 * A frame in the format of `model`, at the first bit rate from `rateIndex` that has room.
 * `offsets` are of the audio at each hundredth of its time.
 */
export function writeXing(
  model: Buffer,
  audio: { frames: number; bytes: number; offsets: number[]; isConstant: boolean },
  {
    gapless = null,
    rateIndex = LARGE_FRAME_BIT_RATE,
  }: { gapless?: Gapless | null; rateIndex?: number } = {},
): Buffer {
  const frame = blankFrame(model, rateIndex);
  const at = offsetIn(frame);
  const lame = at + LAME_TAG.start;
  if (frame.length < lame + LAME_TAG.bytes)
    return writeXing(model, audio, { gapless, rateIndex: rateIndex + 1 });
  const total = frame.length + audio.bytes;
  const bytes = Math.min(total, 2 ** 32 - 1);
  frame.write(audio.isConstant ? 'Info' : 'Xing', at, 'latin1');
  const flags = HAS_FRAMES_BYTES_AND_TABLE | (gapless ? HAS_QUALITY : 0);
  [flags, audio.frames, bytes].forEach((field, index) =>
    frame.writeUInt32BE(field, at + 4 + index * 4),
  );
  frame.set(
    audio.offsets.map((offset) => Math.floor(((frame.length + offset) / total) * 256)),
    at + 16,
  );
  if (gapless) {
    frame.write('LAME3.100', lame, 'latin1');
    frame.writeUIntBE((gapless.delay << 12) | gapless.padding, lame + LAME_TAG.gapless, 3);
    frame.writeUInt32BE(bytes, lame + LAME_TAG.musicBytes);
    const end = lame + LAME_TAG.checksum;
    frame.writeUInt16BE(crc16(frame.subarray(0, end)), end);
  }
  return frame;
}

function crc16(bytes: Buffer): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit += 1) crc = crc & 1 ? (crc >>> 1) ^ 0xa001 : crc >>> 1;
  }
  return crc;
}
