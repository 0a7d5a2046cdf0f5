import { AppError } from '#shared/errors.ts';
import { totalSeconds } from '#shared/time-map.ts';
import { input, tempoFilters, type Feed } from '../../../platform/media/ffmpeg.ts';
import { levellingFilters } from '../../../platform/media/measure.ts';
import { CannotJoin } from '../../../platform/media/mpeg/layer3.ts';
import { bareOutput, codec, undoingLame, type Work } from './encoder.ts';
import { encodeInParallel } from './parallel.ts';
import { keepPieces, pcmInput, secondsOf, shaping, type Piece } from './pcm.ts';
import type { Plan } from './plan.ts';

/** A decoder gives silence or noise for its first frames after a seek. */
const RUN_UP_SECONDS = 1;
/** Below this, starting more programs costs more than a second core saves. */
const MIN_PARALLEL_SECONDS = 120;
/** Bounds the temporary files: five minutes of stereo are 53 MB. */
const MAX_SEGMENT_SECONDS = 300;

/** Makes the planned audio by decoding `file` and encoding all of it. */
export async function encode(work: Work, file: string, plan: Plan): Promise<void> {
  const { ffmpeg, target, signal, subject } = work;
  const { recipe, levelling, lead, kept } = plan;
  const filters = levelling ? undoingLame(recipe) : [];
  const seconds = totalSeconds(kept) / recipe.speed;
  const feed = decoded(work, file, plan);
  if (recipe.extension === 'mp3' && seconds >= MIN_PARALLEL_SECONDS) {
    // An even number for two cores. It does not follow the machine, so neither does the result.
    const count = 2 * Math.ceil(seconds / MAX_SEGMENT_SECONDS / 2);
    const segmentSeconds = (seconds + secondsOf(lead, recipe)) / count;
    try {
      await encodeInParallel(work, feed, { recipe, filters, segmentSeconds });
      return;
    } catch (error) {
      if (!(error instanceof CannotJoin)) throw error;
    }
  }
  const result = bareOutput(target, recipe.extension);
  if (lead.length > 0 || kept.some(({ fadesIn, fadesOut }) => fadesIn || fadesOut)) {
    const args = [...pcmInput(recipe), ...codec(recipe, filters), ...result];
    return ffmpeg.run(args, { signal, subject, feed });
  }
  const { args, chain } = decoding(file, plan);
  return writeDirectly(work, [...args, ...codec(recipe, [...chain, ...filters]), ...result]);
}

/** Runs an ffmpeg that reads the source and writes the result. */
export async function writeDirectly(
  { ffmpeg, signal, subject }: Work,
  args: readonly string[],
): Promise<void> {
  let reached = 0;
  const onProgress = (seconds: number): number => (reached = Math.max(reached, seconds));
  await ffmpeg.run(args, { signal, subject, onProgress });
  if (reached === 0) throw missingAudio(subject);
}

function missingAudio(subject: string): AppError {
  return new AppError('not-audio', `${subject} is damaged or cut short: audio is missing.`);
}

/** From the first kept moment to the last, at the planned speed and level. */
function decoding(
  file: string,
  { recipe, levelling, kept }: Plan,
): { args: string[]; chain: string[] } {
  const start = kept[0]?.startSeconds ?? 0;
  const last = kept.at(-1);
  const from = Math.max(0, start - RUN_UP_SECONDS);
  // A change of speed loses its last few milliseconds, which a fade needs.
  const end = last && !last.isOpen ? last.endSeconds + (last.fadesOut ? RUN_UP_SECONDS : 0) : null;
  return {
    args: [
      ...(from > 0 ? ['-ss', from.toFixed(6)] : []),
      ...(end === null ? [] : ['-t', (end - from).toFixed(6)]),
      ...input(file),
    ],
    chain: [
      ...(start > 0 ? [`atrim=start=${(start - from).toFixed(6)}`, 'asetpts=PTS-STARTPTS'] : []),
      ...shaping(recipe),
      ...tempoFilters(recipe.speed),
      ...(levelling ? levellingFilters(levelling) : []),
    ],
  };
}

/**
 * The result as PCM. Cuts are made here, behind the change of speed, so that each falls on the very
 * sample that the time map names, and their number has no limit.
 */
function decoded({ ffmpeg, signal, subject }: Work, file: string, plan: Plan): Feed {
  const { recipe, lead, kept } = plan;
  const origin = kept[0]?.startSeconds ?? 0;
  const sampleAt = (seconds: number): number =>
    Math.round(((seconds - origin) / recipe.speed) * recipe.sampleRate);
  const pieces = kept.map(({ startSeconds, endSeconds, fadesIn, fadesOut, isOpen }): Piece => ({
    start: sampleAt(startSeconds),
    length: isOpen ? Infinity : sampleAt(endSeconds) - sampleAt(startSeconds),
    fadesIn,
    fadesOut,
  }));
  const { args, chain } = decoding(file, plan);
  const filters = ['-map', '0:a:0', '-af', chain.join(',')];
  return async (write) => {
    let bytes = 0;
    if (lead.length > 0) await write(lead);
    await ffmpeg.run([...args, ...filters, '-flush_packets', '0', '-f', 's16le', 'pipe:1'], {
      signal,
      subject,
      // It waits for encoders, so it must not hold a place in the queue that they need.
      urgent: true,
      async read(stdout) {
        for await (const pcm of keepPieces(stdout, pieces, recipe)) {
          bytes += pcm.length;
          await write(pcm);
        }
      },
    });
    if (bytes === 0) throw missingAudio(subject);
  };
}
