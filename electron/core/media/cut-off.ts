import { audioBounds } from './audio-bounds.ts';
import { withBytes, type ByteSource } from './byte-source.ts';
import { findFrames, frameLength } from './mpeg-frames.ts';

const TAIL_BYTES = 1 << 15;

/** Whether an MP3, AAC or MP4 file ends in the middle of a frame or box. */
export function looksCutOff(input: { file: string; extension: string }): Promise<boolean> {
  if (/^(mp[23]|aac)$/.test(input.extension)) return withBytes(input.file, endsInsideFrame);
  if (/^(m4[abv]|mp4|mov)$/.test(input.extension)) return withBytes(input.file, endsInsideBox);
  return Promise.resolve(false);
}

async function endsInsideFrame(source: ByteSource): Promise<boolean> {
  const bounds = await audioBounds(source);
  if (bounds === null) return true;
  const start = Math.max(bounds.start, bounds.end - TAIL_BYTES);
  const tail = await source.read(start, bounds.end - start);
  let at = findFrames(tail) ?? tail.length;
  for (let length = frameLength(tail, at); length !== null; length = frameLength(tail, at)) {
    at += length;
  }
  return at > tail.length || tail[at] === 0xff;
}

async function endsInsideBox(source: ByteSource): Promise<boolean> {
  let at = 0;
  while (at < source.size) {
    const header = await source.read(at, 16);
    if (header.length < 8) return true;
    const short = header.readUInt32BE();
    if (short === 1 && header.length < 16) return true;
    const length = short === 1 ? Number(header.readBigUInt64BE(8)) : short;
    // Zero means "to the end of the file".
    if (length === 0) return false;
    at += length;
  }
  return at > source.size;
}
