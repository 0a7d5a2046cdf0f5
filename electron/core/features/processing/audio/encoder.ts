import { buffer } from 'node:stream/consumers';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { output, type Ffmpeg, type RunOptions } from '../../../platform/media/ffmpeg.ts';
import { splitFrames } from '../../../platform/media/mpeg/layer3.ts';
import { formatOf } from '../recipe.ts';

const AUDIO_ONLY = ['-map', '0:a:0', '-map_metadata', '-1', '-map_chapters', '-1'];

/** What each step needs to run ffmpeg for one file. */
export interface Work extends Required<Pick<RunOptions, 'signal' | 'subject'>> {
  ffmpeg: Ffmpeg;
  /** In a folder that is removed afterwards, so its name can start those of temporary files. */
  target: string;
}

/** LAME turns its input down at the usual bitrates, which would cost half a unit of loudness. */
export function undoingLame({
  extension,
  kbps,
}: Pick<AudioRecipe, 'extension' | 'kbps'>): string[] {
  if (extension !== 'mp3' || kbps === null || kbps >= 256) return [];
  return [`volume=1/${kbps <= 160 ? 0.95 : kbps <= 192 ? 0.97 : 0.98}`];
}

export function codec(
  { extension, kbps }: Pick<AudioRecipe, 'extension' | 'kbps'>,
  filters: readonly string[],
): string[] {
  return [
    ...(filters.length > 0 ? ['-af', filters.join(',')] : []),
    ...['-c:a', ...formatOf(extension).encoder],
    ...(kbps === null ? [] : ['-b:a', `${kbps}k`]),
  ];
}

/** The arguments that write audio without tags. */
export function bareOutput(target: string, extension: string): string[] {
  const { muxer } = formatOf(extension);
  const bare = ['-fflags', '+bitexact', ...(muxer === 'mp3' ? ['-id3v2_version', '0'] : [])];
  return [...AUDIO_ONLY, ...bare, ...output(target, muxer)];
}

/** Runs ffmpeg with `args` up to the codec's, and gives the MP3 frames that it writes. */
export async function encodeFrames(
  { ffmpeg, signal, subject }: Work,
  args: readonly string[],
): Promise<Buffer[]> {
  let bytes: Buffer = Buffer.alloc(0);
  const bare = ['-write_xing', '0', '-id3v2_version', '0', '-flush_packets', '0'];
  await ffmpeg.run([...args, ...bare, '-f', 'mp3', 'pipe:1'], {
    signal,
    subject,
    read: async (stdout) => void (bytes = await buffer(stdout)),
  });
  return splitFrames(bytes);
}
