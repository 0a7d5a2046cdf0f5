import { spawnSync } from 'node:child_process';
import { toSourceSeconds, type TimeMap } from '#shared/time-map.ts';
import { ffmpeg } from './sound.ts';

/** Sounds that never repeat and have attacks, as speech has, so that a wrong place shows. */
export const WANDERING =
  '(0.12*sin(2*PI*(300*t+9*t*t))+0.05*sin(2*PI*(1100*t+20*sin(1.3*t))))*(0.7+0.3*sin(5*t))';

function floatsOf(bytes: Buffer) {
  return new Float32Array(Uint8Array.from(bytes).buffer);
}

/** The first channel as ffmpeg decodes it. Throws at any complaint about the stream. */
export function samplesOf(file: string, rate: number) {
  const checks = ['-v', 'warning', '-err_detect', 'crccheck+bitstream+buffer'];
  const mono = ['-af', 'pan=mono|c0=c0', '-ar', String(rate), '-f', 'f32le', '-'];
  const { bytes, log } = ffmpeg(...checks, '-guess_layout_max', '0', '-i', file, ...mono);
  if (/\[mp3float/.test(log)) throw new Error(log);
  return floatsOf(bytes);
}

/** The same by mpg123, whose decoder shares no code with ffmpeg's. */
export function mpg123SamplesOf(file: string) {
  const run = spawnSync('mpg123', ['-e', 'f32', '-0', '-s', file], { maxBuffer: 1e9 });
  if (run.status !== 0 || /error|warning|note: (?!forcing)/i.test(String(run.stderr)))
    throw new Error(String(run.stderr));
  return floatsOf(run.stdout);
}

/** The largest difference from the source at the places that the map names, away from the fades. */
export function worstError(made: Float32Array, source: Float32Array, map: TimeMap, rate: number) {
  let worst = 0;
  let at = Math.round(map.leadSeconds * rate);
  const fade = Math.round(0.03 * rate);
  for (const { startSeconds, endSeconds } of map.kept) {
    const length = Math.round((endSeconds - startSeconds) * rate);
    const start = Math.round(toSourceSeconds(map, (at + fade) / rate) * rate) - fade;
    for (let sample = fade; sample < Math.min(length, source.length - start) - fade; sample += 1)
      worst = Math.max(worst, Math.abs(made[at + sample]! - source[start + sample]!));
    at += length;
  }
  return worst;
}

/** A click is a jump between samples. The fourth difference leaves little of a low tone. */
export function worstClick(samples: Float32Array, from = 0, to = samples.length) {
  let worst = 0;
  for (let at = Math.max(4, Math.round(from)); at < to; at += 1) {
    const outer = samples[at - 4]! + samples[at]!;
    const inner = samples[at - 3]! + samples[at - 1]!;
    worst = Math.max(worst, Math.abs(outer - 4 * inner + 6 * samples[at - 2]!) / 3);
  }
  return worst;
}
