import { createHash } from 'node:crypto';

const FRAME_BYTES = 417;
/** MPEG-1 layer III, 128 kbit/s, 44.1 kHz, mono. */
const HEADER = [0xff, 0xfb, 0x90, 0xc0];
const SIDE_INFO_BYTES = 17;

/** A silent MP3 of about 26 ms a frame. The seed goes into unused bits, so that files differ. */
export function mp3(seed: string, frames = 40) {
  const frame = Buffer.alloc(FRAME_BYTES);
  frame.set(HEADER);
  frame.fill(createHash('sha256').update(seed).digest('hex'), HEADER.length + SIDE_INFO_BYTES);
  return Buffer.alloc(FRAME_BYTES * frames, frame);
}
