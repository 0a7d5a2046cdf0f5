import { spawnSync } from 'node:child_process';
import path from 'node:path';
import installer from '@ffmpeg-installer/ffmpeg';
import { onTestFinished } from 'vitest';
import { parseProfile } from '#shared/devices/profile.ts';
import { measureFile } from '../electron/core/features/local-files/files.ts';
import type { Rendition } from '../electron/core/features/processing/model.ts';
import { createProcessor } from '../electron/core/features/processing/processor.ts';
import { openTestApp, tempFolder } from './core.ts';

export const BUNDLED_FFMPEG = installer.path;
export const NEVER = new AbortController().signal;
const RATE = 16_000;

/** Makes and reads test audio with none of Podferry's code. The bundled build starts fastest. */
export function ffmpeg(...args: string[]) {
  const run = spawnSync(BUNDLED_FFMPEG, ['-hide_banner', '-y', ...args], { maxBuffer: 1e9 });
  if (run.status !== 0) throw new Error(run.stderr.toString());
  return { bytes: run.stdout, log: run.stderr.toString() };
}

/** `wave` is an expression of the time `t`. */
export function sound(
  name: string,
  {
    seconds = 3,
    rate = 44_100,
    wave = '0.2*sin(2*PI*440*t)',
    channels = 2,
    args = [] as string[],
  } = {},
) {
  const file = path.join(tempFolder(), name);
  const source = `aevalsrc='${wave}':s=${rate}:d=${seconds}`;
  ffmpeg('-f', 'lavfi', '-i', source, ...args, '-ac', String(channels), file);
  return file;
}

export function listen(file: string) {
  const { bytes, log } = ffmpeg(
    '-i',
    file,
    '-map',
    '0:a',
    '-ac',
    '1',
    '-ar',
    `${RATE}`,
    '-f',
    's16le',
    '-',
  );
  const [header = ''] = log.split('Stream mapping');
  const samples = new Int16Array(Uint8Array.from(bytes).buffer);
  const [, codec, rate, layout] = /Audio: (\w+).*?, (\d+) Hz, ([^,]+)/.exec(header)!;
  return {
    header,
    codec,
    rate: Number(rate),
    channels: /mono|1 channel/.test(layout!) ? 1 : 2,
    seconds: samples.length / RATE,
    tag: (name: string) => new RegExp(`^ +${name} *: (.*)`, 'im').exec(header)?.[1],
    chapterStarts: Array.from(header.matchAll(/Chapter #\S+ start (\S+),/g), (m) => Number(m[1])),
    /** In Hz, over a fifth of a second. */
    pitchAt(seconds: number) {
      const stretch = samples.subarray(seconds * RATE, (seconds + 0.2) * RATE);
      return stretch.filter((value, at) => value >= 0 && stretch[at - 1]! < 0).length * 5;
    },
  };
}

export function loudnessOf(file: string) {
  const { log } = ffmpeg('-i', file, '-af', 'ebur128=peak=sample', '-f', 'null', '-');
  const [, lufs, peak] = /Summary:.*?I: +(\S+).*Peak: +(\S+)/s.exec(log)!;
  return { lufs: Number(lufs), peak: Number(peak) };
}

export function packetsOf(file: string) {
  return ffmpeg('-i', file, '-map', '0:a', '-c', 'copy', '-f', 'data', '-').bytes;
}

export async function openProcessor(
  settings: { ffmpeg_path?: string | null } = {},
  app = openTestApp(),
) {
  await app.call('settings.update', { ffmpeg_path: BUNDLED_FFMPEG, ...settings });
  const processor = createProcessor(app.services);
  async function describe(file: string, rules: object, id = 'episode') {
    const facts = {
      ...{ id, podcast: 'Show', title: 'Why? AC/DC: live', author: null, number: 7, season: null },
      ...{ index: 1, publishedAt: '2024-03-05T10:00:00Z', extension: path.extname(file).slice(1) },
    };
    const source = { ...(await measureFile(app.services, file)), file };
    const profile = parseProfile({ name: 'Test', filename_template: '{title}', ...rules });
    return processor.describe({ facts, source }, profile);
  }
  async function render(rendition: Rendition, track: number | null = null) {
    const rendered = await rendition.render(track, NEVER);
    onTestFinished(rendered.release);
    return { ...rendition, ...rendered };
  }
  const all = async (file: string, rules: object, id?: string) =>
    Promise.all((await describe(file, rules, id))!.map((each) => render(each, 3)));
  const one = async (file: string, rules: object, id?: string) => (await all(file, rules, id))[0]!;
  return { ...app, processor, describe, render, all, one, cache: path.join(app.home, 'cache') };
}

/** Arguments for `sound` that add chapters, named One, Two and Three. */
export function withChapters(...edges: number[]) {
  const chapters = ['One', 'Two', 'Three']
    .slice(0, edges.length - 1)
    .map(
      (title, at) =>
        `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${edges[at]! * 1000}\nEND=${edges[at + 1]! * 1000}\ntitle=${title}\n`,
    );
  const list = Buffer.from(`;FFMETADATA1\n${chapters.join('')}`).toString('base64');
  return ['-f', 'ffmetadata', '-i', `data:text/plain;base64,${list}`, '-map_chapters', '1'];
}
