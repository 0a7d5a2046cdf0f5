import { AppError } from '#shared/errors.ts';
import type { Uses } from '../services.ts';
import { Ffmpeg, input } from './ffmpeg.ts';

/** Lengths that differ by no more than this are the same, for every purpose. */
export const SAME_LENGTH_SECONDS = 1;

/** The real length of a file's audio, read from start to end. Null if it has none that can be read. */
export async function measureSeconds(
  services: Uses<'home' | 'config' | 'workers'>,
  file: string,
  signal?: AbortSignal,
): Promise<number | null> {
  const { workers } = services;
  const counted = await workers.run('countSeconds', { file }, signal);
  if (counted !== null) return counted;
  const { durationSeconds: declared } = await workers.run('readTags', { file }, signal);
  let reached = 0;
  try {
    // Passing the packets through shows a cut or chained file, in a fraction of a decode's time.
    const args = [...input(file), '-map', '0:a:0', '-c', 'copy', '-f', 'null', '-'];
    const onProgress = (seconds: number): number => (reached = Math.max(reached, seconds));
    await new Ffmpeg(services).run(args, { signal, onProgress, urgent: true });
  } catch (error) {
    if (!(error instanceof AppError) || ['cancelled', 'disk'].includes(error.code)) throw error;
    // Downloads and plain syncs work without ffmpeg.
    return declared || null;
  }
  // ffmpeg leaves out the last packet, so a header that agrees is the more exact.
  const agrees = declared && Math.abs(declared - reached) <= SAME_LENGTH_SECONDS;
  return (agrees ? declared : reached || declared) || null;
}
