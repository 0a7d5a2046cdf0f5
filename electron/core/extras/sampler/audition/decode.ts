import path from 'node:path';
import { input, type Ffmpeg, type RunOptions } from '../../../platform/media/ffmpeg.ts';
import { exactSeek } from '../exact-seek.ts';

/** Without the last two, ffmpeg makes a system call for every frame of the source. */
const TO_PIPE = ['-f', 's16le', '-flush_packets', '0', 'pipe:1'];

/** An audio file, as it was when it was opened. */
export interface Sound {
  file: string;
  /** Changes when the file does. */
  version: string;
  sampleRate: number;
  /** From the headers, so it may be an estimate. */
  seconds: number | null;
}

export interface Stretch {
  startFrame: number;
  /** Null reads to the end. */
  frames: number | null;
  channels: 1 | 2;
}

/** Passes 16-bit PCM at the file's own rate to `read`. The frames match a decode from the start exactly. */
export function decode(
  ffmpeg: Ffmpeg,
  { file, sampleRate }: Sound,
  { startFrame, frames, channels }: Stretch,
  options: RunOptions,
): Promise<void> {
  const seek = exactSeek(startFrame, frames === null ? null : startFrame + frames, sampleRate);
  const args = [
    ...seek.options,
    ...input(file),
    ...['-map', '0:a:0', '-ac', String(channels), '-ar', String(sampleRate)],
    ...seek.filters.flatMap((filter) => ['-af', filter]),
    ...TO_PIPE,
  ];
  return ffmpeg.run(args, { subject: path.basename(file), ...options });
}

/** For a short stretch that a person is waiting for. It comes back shorter at the file's end. */
export async function readStretch(
  ffmpeg: Ffmpeg,
  sound: Sound,
  stretch: Stretch & { frames: number },
): Promise<Int16Array<ArrayBuffer>> {
  const bytes = Buffer.alloc(stretch.frames * stretch.channels * 2);
  let length = 0;
  await decode(ffmpeg, sound, stretch, {
    urgent: true,
    async read(stdout) {
      for await (const chunk of stdout) length += chunk.copy(bytes, length);
    },
  });
  return new Int16Array(bytes.buffer, bytes.byteOffset, length >> 1);
}
