import { withBytes } from '../byte-source.ts';
import { audioBounds } from './audio-bounds.ts';
import { forEachFrame } from './count-frames.ts';
import { frameLength, frameSeconds } from './frames.ts';
import { readXing, writeXing } from './xing.ts';

const MAX_FRAME_BYTES = 2000;
const LAYER_BITS = 6;
const LAYER_3 = 2;

/** Bytes that replace a file's first `skip` bytes. */
export interface ReplacementHeader {
  bytes: Uint8Array;
  skip: number;
}

/**
 * A first frame that gives an MP3's real length, which is `seconds`, and a table to seek by.
 * Null if a player gets that length from the file as it is.
 */
export function correctedHeader({
  file,
  seconds,
}: {
  file: string;
  seconds: number;
}): Promise<ReplacementHeader | null> {
  return withBytes(file, async (source) => {
    const bounds = await audioBounds(source);
    if (bounds === null) return null;
    const first = await source.read(bounds.start, MAX_FRAME_BYTES);
    if ((first.readUInt8(1) & LAYER_BITS) !== LAYER_3) return null;
    const firstBytes = frameLength(first, 0) ?? 1;
    // Without a count, players take every frame to be as large as the first.
    const declared = readXing(first)?.frames ?? (bounds.end - bounds.start) / firstBytes;
    if (Math.abs(declared * frameSeconds(first, 0) - seconds) <= 1) return null;

    const audio = { frames: 0, offsets: [] as number[], isConstant: true };
    let start: { offset: number; bytes: number } | undefined;
    let elapsed = 0;
    await forEachFrame(source, (offset, bytes, length) => {
      start ??= { offset, bytes };
      elapsed += length;
      while (audio.offsets.length < Math.min(100, (elapsed / seconds) * 100))
        audio.offsets.push(offset - start.offset);
      audio.frames += 1;
      audio.isConstant &&= Math.abs(bytes - start.bytes) <= 1;
    });
    const skip = start?.offset ?? 0;
    return { bytes: writeXing(first, { ...audio, bytes: source.size - skip }), skip };
  });
}
