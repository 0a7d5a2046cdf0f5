import { copyFileSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { fileSeconds, toFileSeconds } from '#shared/time-map.ts';
import { tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { allowPrograms, programsSkipReason } from '#testing/programs.ts';
import { mpg123SamplesOf, samplesOf, WANDERING, worstClick, worstError } from '#testing/samples.ts';
import {
  BUNDLED_FFMPEG,
  ffmpeg,
  listen,
  loudnessOf,
  NEVER,
  openProcessor,
  sound,
} from '#testing/sound.ts';
import { Ffmpeg } from '../../../platform/media/ffmpeg.ts';
import { countSeconds } from '../../../platform/media/mpeg/count-frames.ts';
import { readTags } from '../../../platform/media/read-tags.ts';
import { measureFile } from '../../local-files/files.ts';
import { audioEntry, timeMap, type AudioJob } from '../audio.ts';
import { ProcessingCache } from '../cache.ts';
import { encodeInParallel } from './parallel.ts';

/** A voice whose length, pitch and level are known: a tenth of a second for each letter. */
vi.mock('../../speech/speak.ts', () => ({
  speak: (_services: unknown, { text }: { text: string }, file: string) => {
    const wave = `0.7*sin(2*PI*700*t)*min(1,50*min(t,${text.length / 10}-t))`;
    ffmpeg('-f', 'lavfi', '-i', `aevalsrc='${wave}':s=16000:d=${text.length / 10}`, file);
    return Promise.resolve();
  },
}));

const announcement = { text: 'Ten signs.', language: null };
const skips = (...edges: [number, number][]) =>
  edges.map(([startSeconds, endSeconds]) => ({ startSeconds, endSeconds }));
const SKIPS = skips([0, 0.7], [2.5, 3.61], [3.9, 4.2], [7.3, 99]);
const RECIPE: AudioRecipe = {
  ...{ extension: 'mp3', sampleRate: 44_100, channels: 2, kbps: 128 },
  ...{ speed: 1, lufs: null, trimSilence: false },
};
const near = (value: number, by: number) =>
  expect.toSatisfy((found: number) => Math.abs(found - value) <= by, `${value} ± ${by}`);
allowPrograms('ffmpeg');
const noMpg123 = programsSkipReason('mpg123');

async function openTools(ffmpeg_path: string | null = BUNDLED_FFMPEG) {
  const { services, cache } = await openProcessor({ ffmpeg_path });
  const tools = { services, ffmpeg: new Ffmpeg(services), cache: new ProcessingCache(services) };
  async function make(file: string, changes: Partial<AudioJob>, signal = NEVER) {
    const job: AudioJob = {
      source: { ...(await measureFile(services, file)), file },
      sourceRate: 44_100,
      sourceSeconds: (await countSeconds({ file })) ?? (await readTags({ file })).durationSeconds,
      span: { start: 0, end: null, title: null },
      extension: changes.recipe?.extension ?? path.extname(file).slice(1),
      ...{ skips: [], announcement: null, recipe: null, ...changes },
    };
    const made = path.join(tempFolder(), `made.${job.extension}`);
    await tools.cache.use(audioEntry(tools, job), (held) => copyFileSync(held, made), signal);
    return { file: made, map: await timeMap(tools, job, NEVER) };
  }
  return { make, tools, cache };
}

/** How much of a file is in the source, byte for byte. */
function copiedShare(file: string, source: string) {
  const [made, original] = [readFileSync(file), readFileSync(source)];
  const blocks = Array.from({ length: 50 }, (_, at) => Math.floor((made.length * at) / 50));
  return blocks.filter((at) => original.includes(made.subarray(at, at + 200))).length / 50;
}

function partOf(file: string, ...range: string[]) {
  const part = path.join(tempFolder(), 'part.wav');
  ffmpeg('-i', file, ...range, part);
  return part;
}

describe.each([
  ['the bundled ffmpeg', BUNDLED_FFMPEG],
  ['the ffmpeg that is found', null],
])('with %s', (_name, ffmpeg_path) => {
  test.each(
    [
      ['constant', 44_100, 2, ['-b:a', '128k']],
      ['variable', 48_000, 2, ['-q:a', '4']],
      ['the highest', 32_000, 2, ['-b:a', '320k', '-joint_stereo', '0']],
      ['the lowest', 44_100, 1, ['-b:a', '32k']],
      ['MPEG-2', 22_050, 2, ['-b:a', '64k', '-write_xing', '0']],
      ['MPEG-2.5', 11_025, 1, ['-b:a', '32k']],
    ].slice(0, ffmpeg_path ? 6 : 2) as [string, number, number, string[]][],
  )('an MP3 of %s bitrate keeps its frames', async (kind, rate, channels, args) => {
    const { make } = await openTools(ffmpeg_path);
    const source = sound('a.mp3', {
      wave: WANDERING,
      seconds: 14,
      rate,
      channels,
      args: [...args, '-compression_level', '9'],
    });
    const cuts = skips([0, 0.7], [2.5, 3.61], [3.9, 4.2], [13.3, 99]);
    const { file, map } = await make(source, { skips: cuts, announcement });
    const [made, original] = [samplesOf(file, rate), samplesOf(source, rate)];
    expect(map.kept.map((each) => each.endSeconds)).toEqual(
      [2.5, 3.9, 13.3].map((end) => near(end, 0.03)),
    );
    expect(made.length).toBe(Math.round(fileSeconds(map) * rate));
    expect(worstError(made, original, map, rate)).toBeLessThan(0.02);
    expect(worstClick(made)).toBeLessThan(worstClick(original, rate, 13 * rate) + 0.01);
    expect(copiedShare(file, source)).toBeGreaterThan(0.4);
    expect(listen(file)).toMatchObject({ rate, channels });
    expect((await readTags({ file })).durationSeconds).toEqual(near(fileSeconds(map), 0.16));
    const isConstant = !['variable', 'the lowest'].includes(kind);
    expect(readFileSync(file).subarray(0, 50).includes('Info')).toBe(isConstant);
    if (noMpg123) return;
    // Without a LAME tag mpg123 still skips its own delay, and ffmpeg does not.
    const other = new Float32Array(made.length);
    other.set(mpg123SamplesOf(file), args.includes('-write_xing') ? 529 : 0);
    expect(worstError(other, original, map, rate)).toBeLessThan(0.02);
  });

  test('speed, level, trimming, a part, cuts and an announcement go together', async () => {
    const { make } = await openTools(ffmpeg_path);
    const wave = '0.03*sin(2*PI*(400+100*floor(t))*t)*not(between(t,8,10))';
    const { file, map } = await make(sound('a.mp3', { wave, seconds: 14 }), {
      recipe: { ...RECIPE, speed: 1.5, lufs: -16, trimSilence: true },
      span: { start: 2, end: 12, title: null },
      skips: skips([0, 3], [5, 7]),
      announcement,
    });
    const heard = listen(file);
    expect(map.leadSeconds).toEqual(near(1.5, 0.03));
    expect(fileSeconds(map)).toEqual(near(1.5 + 5.4 / 1.5, 0.08));
    expect(heard.seconds).toEqual(near(fileSeconds(map), 0.03));
    expect([heard.pitchAt(0.05), heard.pitchAt(0.75)]).toEqual([near(700, 10), near(700, 10)]);
    for (const second of [3, 4, 7, 10, 11]) {
      const pitches = [0.04, 0.66].map((at) => heard.pitchAt(toFileSeconds(map, second + at)));
      expect(pitches).toEqual([0, 0].map(() => near(400 + 100 * second, 10)));
    }
    expect(loudnessOf(partOf(file, '-t', '1')).lufs).toEqual(near(-16, 0.5));
    expect(loudnessOf(partOf(file, '-ss', '1.5')).lufs).toEqual(near(-16, 1));
  });

  test('segments that are encoded in parallel have no seam', async () => {
    const { tools } = await openTools(ffmpeg_path);
    const source = sound('a.wav', { wave: WANDERING, seconds: 13 });
    const pcm = ffmpeg('-i', source, '-f', 's16le', '-').bytes;
    const [target, single] = ['a.mp3', 'b.mp3'].map((name) => path.join(tempFolder(), name));
    const work = { ffmpeg: tools.ffmpeg, target: target!, signal: NEVER, subject: 'a' };
    await encodeInParallel(work, (write) => write(pcm), {
      recipe: RECIPE,
      filters: [],
      segmentSeconds: 3,
    });
    ffmpeg('-i', source, '-b:a', '128k', '-compression_level', '7', single!);
    const original = samplesOf(source, 44_100).map((sample) => sample * 0.95);
    const map = { leadSeconds: 0, kept: skips([0, 13]), speed: 1 };
    const usual = worstError(samplesOf(single!, 44_100), original, map, 44_100);
    for (const made of [
      samplesOf(target!, 44_100),
      ...(noMpg123 ? [] : [mpg123SamplesOf(target!)]),
    ]) {
      expect(made.length).toBe(original.length);
      expect(worstError(made, original, map, 44_100)).toBeLessThan(usual * 1.5);
    }
    expect(filesIn(path.dirname(target!))).toEqual(['a.mp3']);
    expect(statSync(target!).size).toEqual(near(statSync(single!).size, 100));
  });
});

test.each(['wav', 'flac', 'm4a', 'aac', 'ogg', 'opus', 'wma'])(
  'cuts %s without a click',
  async (extension) => {
    const { make } = await openTools();
    const source = sound(`a.${extension}`, { wave: WANDERING, seconds: 8, rate: 48_000 });
    const { file, map } = await make(source, { skips: SKIPS });
    const [made, original] = [samplesOf(file, 48_000), samplesOf(source, 48_000)];
    expect(fileSeconds(map)).toBeCloseTo(5.19);
    expect(made.length / 48_000).toEqual(near(5.19, 0.06));
    expect(worstClick(made, 4800, 5 * 48_000)).toBeLessThan(0.005);
    // These have no way to tell a player of the encoder's delay.
    if (!['aac', 'wma'].includes(extension))
      expect(worstError(made, original, map, 48_000)).toBeLessThan(0.03);
  },
);

test('the measure of clicks finds a bare cut', () => {
  const samples = samplesOf(sound('a.wav', { wave: WANDERING }), 48_000);
  expect(worstClick(samples.copyWithin(12_000, 12_055), 4800, 50_000)).toBeGreaterThan(0.03);
});

test.each([0.01, 0.3])('an announcement is as loud as an episode at %s', async (level) => {
  const { make } = await openTools();
  const source = sound('a.mp3', { wave: `${level}*sin(2*PI*440*t)` });
  const { file, map } = await make(source, { announcement });
  expect(loudnessOf(partOf(file, '-t', '1')).lufs).toEqual(near(loudnessOf(source).lufs, 0.4));
  expect(worstClick(samplesOf(file, 44_100), 1.1 * 44_100, 1.45 * 44_100)).toBeLessThan(1e-4);
  expect(samplesOf(file, 44_100).length).toBe(Math.round((map.leadSeconds + 3) * 44_100));
});

test('junk and joined streams are cut by copying, and streams of several kinds by encoding', async () => {
  const { make } = await openTools();
  const stream = (pitch: number, rate = 44_100, channels = 2) =>
    readFileSync(sound('a.mp3', { wave: `0.2*sin(2*PI*${pitch}*t)`, seconds: 4, rate, channels }));
  const junk = Buffer.alloc(777, 'xyz');
  const [first, last] = [stream(400), stream(1200)];
  for (const [middle, isCopied] of [
    [stream(800), true],
    [stream(800, 22_050, 1), false],
  ] as const) {
    const source = writeFileIn(
      tempFolder(),
      'a.mp3',
      Buffer.concat([junk, first, junk, middle, last]),
    );
    const { file, map } = await make(source, { skips: skips([1, 2], [5, 6], [9, 10]) });
    const heard = listen(file);
    expect(heard.seconds).toEqual(near(fileSeconds(map), 0.15));
    expect([3.6, 4.3, 7.7, 8.4, 11.5].map((at) => heard.pitchAt(toFileSeconds(map, at)))).toEqual(
      [400, 800, 800, 1200, 1200].map((pitch) => near(pitch, 10)),
    );
    expect(samplesOf(file, 44_100).length).toBeGreaterThan(0);
    expect(copiedShare(file, source) > 0.4).toBe(isCopied);
  }
});

test.each([44_100, 16_000])(
  'the map of a part that is only cut out is right at %s Hz',
  async (rate) => {
    const { make } = await openTools();
    const source = sound('a.mp3', { wave: '0.5*sin(2*PI*900*t)*gte(t,3)', seconds: 4, rate });
    const { file, map } = await make(source, {
      sourceRate: rate,
      span: { start: 2, end: null, title: null },
    });
    const onset = samplesOf(file, rate).findIndex((sample) => sample > 0.2);
    expect(onset / rate).toEqual(near(toFileSeconds(map, 3), 0.03));
  },
);

test('silence that is all the skips leave is not trimmed away', async () => {
  const { make } = await openTools();
  const source = sound('a.wav', { wave: '0.2*sin(2*PI*440*t)*not(between(t,0.5,2.5))' });
  const recipe = { ...RECIPE, trimSilence: true };
  const { file } = await make(source, { recipe, skips: skips([0, 1], [2, 3]) });
  expect(listen(file).seconds).toEqual(near(1, 0.05));
});

test('skipping everything is an error that names the file', async () => {
  const { make } = await openTools();
  await expect(make(sound('a.mp3'), { skips: skips([0, 9]) })).rejects.toThrow(
    'Nothing is left of a.mp3',
  );
});

test('a long file is encoded in segments, and cancelling that leaves nothing', async () => {
  const { make, cache } = await openTools();
  const source = sound('a.wav', { seconds: 130, rate: 8000, channels: 1 });
  const recipe = { ...RECIPE, sampleRate: 8000, channels: 1, kbps: 16 };
  const stop = new AbortController();
  const run = Ffmpeg.prototype.run;
  const spy = vi.spyOn(Ffmpeg.prototype, 'run').mockImplementation(function (
    this: Ffmpeg,
    args,
    options,
  ) {
    if (args.some((word) => word.endsWith('.0.pcm'))) setImmediate(() => stop.abort());
    return run.call(this, args, options);
  });
  onTestFinished(() => spy.mockRestore());
  await expect(make(source, { recipe }, stop.signal)).rejects.toMatchObject({ code: 'cancelled' });
  expect(filesIn(cache)).toEqual([]);
  spy.mockClear();
  const { file } = await make(source, { recipe });
  expect(spy).toHaveBeenCalledTimes(3);
  expect(samplesOf(file, 8000).length).toBe(130 * 8000);
});
