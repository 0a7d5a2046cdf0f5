import { execFileSync } from 'node:child_process';
import { readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { pcmRoute } from '#shared/contract/extras/waveform.ts';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { Ffmpeg } from '../../../platform/media/ffmpeg.ts';
import { serveContent } from '../../../serve-content.ts';
import { describeSound, openSound } from '../audition/sounds.ts';
import { PeakCache } from './cache.ts';
import { Peaks } from './scan.ts';
import { Waveforms } from './waveforms.ts';

const RATE = 44_100;
const whole = { from: 0, to: null, columns: 1200, complete: true };
const loudColumns = (peaks: number[]) =>
  peaks.flatMap((value, at) => (at % 2 === 1 && value > 8000 ? (at - 1) / 2 : []));

function rawFile(seconds: number, sampleAt: (time: number) => number) {
  const file = path.join(tempFolder(), 'sound.raw');
  writeFileSync(
    file,
    Int16Array.from({ length: seconds * RATE }, (_, at) => sampleAt(at / RATE)),
  );
  return file;
}

test('times are exact on a variable-bitrate MP3 whose header misleads', async () => {
  const { services } = openTestApp();
  const { path: program } = await new Ffmpeg(services).find();
  const ffmpeg = (...args: string[]) =>
    execFileSync(program, ['-v', 'error', ...args], { maxBuffer: 1e8 });
  // Noise takes many bits and silence few, so that bytes say nothing about time.
  const raw = rawFile(30, (time) => {
    if (time < 5) return Math.random() * 4000 - 2000;
    return time >= 20 && time < 20.01 ? 25_000 * Math.sin(time * 2000 * Math.PI) : 0;
  });
  const file = path.join(tempFolder(), 'vbr.mp3');
  ffmpeg('-f', 's16le', '-ar', '44100', '-i', raw, '-q:a', '2', '-write_xing', '0', file);
  const truth = ffmpeg('-i', file, '-ac', '2', '-f', 's16le', '-');
  const mono = new Uint8Array(ffmpeg('-i', file, '-f', 's16le', '-'));
  const click = new Int16Array(mono.buffer).findIndex((value) => value > 8000);

  const { key, sound } = await openSound(services, file);
  expect(sound.seconds).toBeCloseTo(30, 0);
  const waveforms = new Waveforms(services);
  const overview = await waveforms.view(sound, whole);
  expect(overview).toMatchObject({ isDone: true, seconds: truth.length / 4 / RATE });
  expect(
    Math.abs(loudColumns(overview.peaks)[0] - (click / (truth.length / 4)) * 1200),
  ).toBeLessThan(2);

  // A wrong length can put the second half beyond the end.
  const misled = { ...sound, version: 'misled', seconds: 500 };
  expect(await waveforms.view(misled, whole)).toEqual(overview);

  const span = { from: (click - 100) / RATE, to: (click + 100) / RATE, columns: 200 };
  expect(loudColumns((await waveforms.view(sound, span)).peaks)[0]).toBe(100);

  const serve = (route: string) => serveContent(services, '', route, new Headers());
  const heard = await (await serve(pcmRoute(key, click - 50, 300))).arrayBuffer();
  expect(Buffer.from(heard)).toEqual(truth.subarray((click - 50) * 4, (click + 250) * 4));
  expect((await serve(pcmRoute(key, 0, RATE * 31))).status).toBe(400);
  expect((await serve(pcmRoute('unknown', 0, 10))).status).toBe(404);
});

test('a long file keeps every bin in its place, and is cached until it changes', async () => {
  const { services, home, subscribe } = openTestApp();
  const jobs = new Set<string>();
  subscribe(
    (event) => event.name === 'jobs.changed' && event.payload.forEach(({ id }) => jobs.add(id)),
  );
  const file = rawFile(240, (time) => Math.floor(time) * 100);
  const view = async () =>
    new Waveforms(services).view(await describeSound(services, file), { ...whole, columns: 240 });

  const first = await view();
  expect(first.peaks.filter((_, at) => at % 2 === 1)).toEqual(
    Array.from({ length: 240 }, (_, second) => second * 100),
  );
  expect(await view()).toEqual(first);
  expect(jobs.size).toBe(1);

  const folder = path.join(home, 'cache', 'peaks');
  truncateSync(path.join(folder, readdirSync(folder)[0]), 100);
  expect(await view()).toEqual(first);
  truncateSync(file, RATE * 2);
  expect((await view()).seconds).toBe(1);
});

test('snaps to the nearest zero crossing, and stays where there is none', async () => {
  const { services } = openTestApp();
  const file = rawFile(4, (time) => (time < 3 ? 20_000 * Math.sin(time * 100 * Math.PI) : 5000));
  const sound = await describeSound(services, file);
  const waveforms = new Waveforms(services);
  expect(await waveforms.snap(sound, 2.503)).toBeCloseTo(2.5, 5);
  expect(await waveforms.snap(sound, 2.503, 1)).toBeCloseTo(2.51, 5);
  expect(await waveforms.snap(sound, 2.508, -1)).toBeCloseTo(2.5, 5);
  expect(await waveforms.snap(sound, 3.5)).toBe(3.5);
  expect(loudColumns(await waveforms.outline(file, { from: 2, to: 4 })).at(-1)).toBe(47);
});

test('a file that is not audio is named in the error', async () => {
  const file = path.join(tempFolder(), 'notes.mp3');
  writeFileSync(file, 'Shopping list');
  await expect(describeSound(openTestApp().services, file)).rejects.toThrow(/notes\.mp3/);
});

test('the cache removes the least recently used entry', async () => {
  const folder = tempFolder();
  const cache = new PeakCache(folder, 2500);
  const peaks = new Peaks();
  peaks.append(new Int16Array(500), 1);
  for (const [name, time] of [
    ['a', 1],
    ['b', 2],
  ] as const) {
    await cache.write(name, peaks);
    utimesSync(path.join(folder, name), time, time);
  }
  await cache.read('a');
  await cache.write('c', peaks);
  expect(readdirSync(folder).sort()).toEqual(['a', 'c']);
});
