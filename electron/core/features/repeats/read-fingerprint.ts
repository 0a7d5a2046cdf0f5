import { Ffmpeg, input, type RunOptions } from '../../platform/media/ffmpeg.ts';
import type { Uses } from '../../platform/services.ts';
import { HOP, SAMPLE_RATE, WINDOW, type Fingerprint } from './matching/fingerprint.ts';

const SAMPLE_BYTES = 2;
/** Two minutes of frames. */
const BATCH_BYTES = (2999 * HOP + WINDOW) * SAMPLE_BYTES;
const OVERLAP_BYTES = (WINDOW - HOP) * SAMPLE_BYTES;
const HALF_WINDOW_BYTES = (WINDOW / 2) * SAMPLE_BYTES;
const MAX_SECONDS = 12 * 3600;

/** ffmpeg decodes while a worker transforms the batch before, so a file is never in memory whole. */
export async function readFingerprint(
  services: Uses<'home' | 'config' | 'workers'>,
  file: string,
  { onProgress, ...options }: Pick<RunOptions, 'signal' | 'subject' | 'onProgress'> = {},
): Promise<{ fingerprint: Fingerprint; seconds: number }> {
  const parts: Fingerprint[] = [];
  let transforming = Promise.resolve();
  let batch = Buffer.alloc(BATCH_BYTES);
  // Silence at both ends centres each frame on its time.
  let length = HALF_WINDOW_BYTES;
  let decodedBytes = 0;
  const seconds = (): number => decodedBytes / SAMPLE_BYTES / SAMPLE_RATE;

  async function handOver(): Promise<void> {
    await transforming;
    const samples = new Int16Array(batch.buffer, batch.byteOffset, length >> 1);
    transforming = services.workers
      .run('fingerprintSamples', { samples })
      .then((part) => void parts.push(part));
    // It is awaited at the next batch, and must not count as unhandled until then.
    transforming.catch(() => undefined);
  }

  async function append(chunk: Buffer): Promise<void> {
    for (let at = 0; at < chunk.length;) {
      const copied = chunk.copy(batch, length, at);
      at += copied;
      length += copied;
      if (length < BATCH_BYTES) continue;
      await handOver();
      onProgress?.(seconds());
      const full = batch;
      batch = Buffer.alloc(BATCH_BYTES);
      length = full.copy(batch, 0, BATCH_BYTES - OVERLAP_BYTES);
    }
  }

  async function read(stdout: AsyncIterable<Buffer>): Promise<void> {
    for await (const chunk of stdout) {
      decodedBytes += chunk.length;
      await append(chunk);
    }
    await append(Buffer.alloc(HALF_WINDOW_BYTES));
    await handOver();
    await transforming;
  }

  const format = ['-ac', '1', '-ar', String(SAMPLE_RATE), '-f', 's16le', '-flush_packets', '0'];
  await new Ffmpeg(services).run(
    [...input(file), '-map', '0:a:0', '-t', String(MAX_SECONDS), ...format, 'pipe:1'],
    { ...options, read },
  );
  // A Buffer's `slice` would not copy.
  return { fingerprint: new Uint8Array(Buffer.concat(parts)), seconds: seconds() };
}
