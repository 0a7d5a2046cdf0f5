import { closeSync, openSync, readSync } from 'node:fs';

const BLOCK_FRAMES = 1 << 16;

/** Decoded audio in a file: interleaved 32-bit floats. */
export interface Pcm {
  file: string;
  sampleRate: number;
  channels: number;
}

/** Each block is valid until the next is asked for. This blocks, so it belongs in a worker. */
export function* blocksOf(
  { file, channels }: Pcm,
  start = 0,
  frames = Infinity,
): Generator<Float32Array> {
  const block = new Float32Array(BLOCK_FRAMES * channels);
  const frameBytes = channels * block.BYTES_PER_ELEMENT;
  const descriptor = openSync(file, 'r');
  try {
    for (let done = 0; done < frames;) {
      const wanted = Math.min(BLOCK_FRAMES, frames - done) * frameBytes;
      const read = Math.floor(
        readSync(descriptor, block, 0, wanted, (start + done) * frameBytes) / frameBytes,
      );
      if (read === 0) return;
      yield block.subarray(0, read * channels);
      done += read;
    }
  } finally {
    closeSync(descriptor);
  }
}
