import { frameLength } from './frames.ts';

const HAS_FRAMES = 1;
const HAS_FRAMES_BYTES_AND_TABLE = 7;
/** After the header and the longest side information. */
const LAST_OFFSET = 36;
/** The bit rate index of a frame that has room for the table, at any sample rate. */
const LARGE_FRAME_BIT_RATE = 0x90;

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

/** A frame in the format of `model`. `offsets` are of the audio at each hundredth of its time. */
export function writeXing(
  model: Buffer,
  audio: { frames: number; bytes: number; offsets: number[]; isConstant: boolean },
): Buffer {
  const header = Buffer.from([...model.subarray(0, 4), 0, 0]);
  // Without a checksum or padding.
  header.writeUInt8(header.readUInt8(1) | 1, 1);
  header.writeUInt8((header.readUInt8(2) & 0x0c) | LARGE_FRAME_BIT_RATE, 2);
  const frame = Buffer.alloc(frameLength(header, 0) ?? 0);
  const total = frame.length + audio.bytes;
  const at = offsetIn(header);
  header.copy(frame);
  frame.write(audio.isConstant ? 'Info' : 'Xing', at, 'latin1');
  [HAS_FRAMES_BYTES_AND_TABLE, audio.frames, Math.min(total, 2 ** 32 - 1)].forEach((field, index) =>
    frame.writeUInt32BE(field, at + 4 + index * 4),
  );
  frame.set(
    audio.offsets.map((offset) => Math.floor(((frame.length + offset) / total) * 256)),
    at + 16,
  );
  return frame;
}
