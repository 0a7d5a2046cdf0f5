import { copyFileSync, existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import {
  BUNDLED_FFMPEG,
  listen,
  loudnessOf,
  openProcessor,
  sound,
  withChapters,
} from '#testing/sound.ts';
import { FORMATS } from './formats.ts';
import { spansByTime } from './spans.ts';

/** 400 Hz for two seconds, then 800, then 1200. */
const STEPS = '0.2*sin(2*PI*400*(1+floor(t/2))*t)';
const near = (value: number, by: number) =>
  expect.toSatisfy((found: number) => Math.abs(found - value) <= by, `${value} ± ${by}`);

describe.each([
  ['the bundled ffmpeg', BUNDLED_FFMPEG],
  ['the ffmpeg that is found', null],
])('with %s', (_name, ffmpeg_path) => {
  test.each([0.5, 3])('speed %s keeps the pitch and moves the chapters', async (speed) => {
    const { one } = await openProcessor({ ffmpeg_path });
    const made = await one(sound('a.mp3', { seconds: 6, args: withChapters(0, 3, 6) }), { speed });
    const heard = listen(made.file);
    expect([heard.seconds, made.seconds]).toEqual([near(6 / speed, 0.15), near(6 / speed, 0.15)]);
    expect(heard.pitchAt(1)).toEqual(near(440, 10));
    expect(heard.chapterStarts).toEqual([0, near(3 / speed, 0.01)]);
    expect(statSync(made.file).size).toBeLessThan(made.estimatedBytes);
  });

  test('levels a quiet file whose peaks would clip, as mono', async () => {
    const { one } = await openProcessor({ ffmpeg_path });
    const wave = 'sin(2*PI*440*t)*if(between(t,2,2.003),0.5,0.02)';
    const { file } = await one(sound('a.mp3', { wave, seconds: 8 }), {
      loudness_lufs: -16,
      mono: true,
    });
    expect(loudnessOf(file)).toEqual({ lufs: near(-16, 1), peak: near(-2, 1.5) });
    expect(listen(file).channels).toBe(1);
  });

  test('trims silence, and chapters follow', async () => {
    const { one } = await openProcessor({ ffmpeg_path });
    const wave = `${STEPS}*(between(t,1,2)+between(t,4,5)+between(t,5.3,6))`;
    const source = sound('a.mp3', { wave, seconds: 8, args: withChapters(0, 4, 8) });
    const heard = listen((await one(source, { trim_silence: true })).file);
    expect(heard.seconds).toEqual(near(4.1, 0.25));
    expect(heard.chapterStarts).toEqual([0, near(1.8, 0.05)]);
    expect([heard.pitchAt(0.45), heard.pitchAt(1.85)]).toEqual([near(400, 10), near(1200, 10)]);
  });

  test('writes every format, with its tags', async () => {
    const { one } = await openProcessor({ ffmpeg_path });
    const source = sound('a.aiff', { seconds: 1, rate: 22_050 });
    const title_template = '{title} #=;\\ é';
    const check = async (extension: string) => {
      const made = await one(source, { accepted_formats: ['ape', extension], title_template });
      const heard = listen(made.file);
      expect([made.extension, heard.seconds]).toEqual([extension, near(1, 0.15)]);
      expect([heard.tag('title'), heard.tag('track')], extension).toEqual([
        'Why? AC/DC: live #=;\\ é',
        '3',
      ]);
    };
    await Promise.all(
      [...FORMATS.keys()].filter((name) => !['m4b', 'oga'].includes(name)).map(check),
    );
  });

  test.each(['mp3', 'm4a', 'opus'])('splits %s at its chapters', async (extension) => {
    const { all } = await openProcessor({ ffmpeg_path });
    const comments = ['One', 'Two', 'Three'].flatMap((name, at) => [
      ...[
        '-metadata',
        `CHAPTER00${at}=00:00:0${at * 2}.000`,
        '-metadata',
        `CHAPTER00${at}NAME=${name}`,
      ],
    ]);
    const args = extension === 'opus' ? comments : withChapters(0, 2, 4, 6);
    const source = sound(`a.${extension}`, { wave: STEPS, seconds: 6, rate: 48_000, args });
    const parts = await all(source, { split: 'chapters' });
    expect(parts.map(({ part }) => part)).toEqual(
      [1, 2, 3].map((number) => ({ number, count: 3 })),
    );
    parts.forEach(({ file }, at) => {
      const heard = listen(file);
      const pitch = near(400 * (at + 1), 10);
      expect([heard.seconds, heard.pitchAt(0.1), heard.pitchAt(1.7)]).toEqual([
        near(2, 0.08),
        pitch,
        pitch,
      ]);
      expect(heard.tag('title')).toBe(`Why? AC/DC: live - ${['One', 'Two', 'Three'][at]}`);
      expect(heard.chapterStarts).toEqual([]);
    });
  });

  test('a damaged source fails by name, and so does a list of other files', async () => {
    const { all } = await openProcessor({ ffmpeg_path });
    const folder = path.dirname(sound('real.wav'));
    for (const content of ['not audio '.repeat(500), 'ffconcat version 1.0\nfile real.wav\n']) {
      await expect(
        all(writeFileIn(folder, 'bad.m4a', content), { speed: 2 }),
      ).rejects.toMatchObject({
        code: 'not-audio',
        message: expect.stringContaining('bad.m4a'),
      });
    }
  });
});

test('a file that suits the player is left alone, and describing writes nothing', async () => {
  const { describe, cache } = await openProcessor({ ffmpeg_path: 'no-ffmpeg-here' });
  const file = sound('a.mp3', { channels: 1 });
  const suits = { accepted_formats: ['mp3'], accepted_sample_rates: [44_100], mono: true };
  expect(await describe(file, {})).toBeNull();
  expect(
    await describe(file, { ...suits, cover: 'none', tag_version: 'id3v2.4', split: 'chapters' }),
  ).toBeNull();
  const faster = (await describe(file, { speed: 1.5 }))!;
  expect(faster).toMatchObject([{ part: null, estimatedSeconds: near(2, 0.1) }]);
  expect(faster[0]!.processing().description).toMatch(/^1.5× speed \w+$/);
  expect(existsSync(cache)).toBe(false);
});

test('resamples, drops video and takes the bitrate of the profile', async () => {
  const { one } = await openProcessor();
  const video = ['-f', 'lavfi', '-i', 'color=s=32x32:d=3'];
  const rules = {
    accepted_formats: ['mp3'],
    accepted_sample_rates: [48_000, 32_000],
    bitrate_kbps: 96,
  };
  const heard = listen((await one(sound('a.mp4', { rate: 22_050, args: video }), rules)).file);
  expect(heard).toMatchObject({ codec: 'mp3', rate: 32_000, channels: 2 });
  expect(heard.header).toContain('96 kb/s');
  expect(heard.header).not.toContain('Video');
});

test('refuses a profile for which nothing can be written', async () => {
  const { describe } = await openProcessor();
  const file = sound('a.mp3');
  await expect(describe(file, { accepted_formats: ['ape'] })).rejects.toThrow(
    'no format that Podferry can write',
  );
  await expect(
    describe(file, { accepted_formats: ['opus'], accepted_sample_rates: [44_100] }),
  ).rejects.toThrow('no sample rate');
});

test('splitting by minutes copies the frames, and leaves no tiny last part', async () => {
  const { all } = await openProcessor();
  const wave = '0.2*sin(2*PI*(400+t)*t)';
  const source = sound('a.mp3', { seconds: 125, rate: 8000, channels: 1, wave });
  const parts = await all(source, { split: 'minutes', split_minutes: 1 });
  const heard = parts.map(({ file }) => listen(file));
  expect(heard.map(({ seconds }) => seconds)).toEqual([near(60, 0.3), near(65, 0.3)]);
  expect(heard[1]!.tag('title')).toBe('Why? AC/DC: live 2/2');
  expect(readFileSync(source).includes(readFileSync(parts[1]!.file).subarray(-50_000))).toBe(true);
  expect(
    spansByTime([{ startSeconds: 0, endSeconds: 1400 }], 600).map(({ start }) => start),
  ).toEqual([0, 600, 1200]);
});

test('encoded parts start where they should', async () => {
  const { all } = await openProcessor();
  const source = sound('a.mp3', {
    wave: STEPS,
    seconds: 6,
    args: [...withChapters(0, 2, 4, 6), '-q:a', '5'],
  });
  const parts = await all(source, { split: 'chapters', speed: 2, loudness_lufs: -20 });
  const heard = parts.map(({ file }) => listen(file));
  expect(heard.map((each) => [each.seconds, each.pitchAt(0.05), each.pitchAt(0.7)])).toEqual(
    [400, 800, 1200].map((pitch) => [near(1, 0.08), near(pitch, 10), near(pitch, 10)]),
  );
});

test('a file name that looks like an option or a pattern is taken literally', async () => {
  const { one } = await openProcessor();
  const file = path.join(tempFolder(), "-i %03d 'x'.mp3");
  copyFileSync(sound('a.mp3'), file);
  expect(listen((await one(file, { mono: true })).file).channels).toBe(1);
});
