import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { parseSeconds } from '../text/values.ts';
import { input, type Ffmpeg } from './ffmpeg.ts';
import type { Stream } from './probe.ts';

/** For the files whose headers `probeFile` cannot read. */
export async function probeWithFfmpeg(
  ffmpeg: Ffmpeg,
  file: string,
  signal?: AbortSignal,
  urgent = false,
): Promise<Stream> {
  const subject = path.basename(file);
  let duration: string | undefined;
  let audio: string | undefined;
  function onLog(line: string): void {
    duration ??= /^ {2}Duration: ([\d:.]+),/.exec(line)?.[1];
    audio ??= /^ +Stream #0:\S+ Audio: (.*)/.exec(line)?.[1];
  }
  const args = [...input(file), '-map', '0:a:0', '-t', '0.1', '-f', 'null', '-'];
  await ffmpeg.run(args, { signal, onLog, subject, urgent });
  const [, rate, layout] = /(\d+) Hz, ([^,]+)/.exec(audio ?? '') ?? [];
  if (rate === undefined) throw new AppError('not-audio', `${subject} holds no audio.`);
  return {
    seconds: parseSeconds(duration ?? ''),
    sampleRate: Number(rate),
    channels: /^(mono|1 channel)/.test(layout ?? '') ? 1 : 2,
    lossyKbps: null,
  };
}
