import { expect, test } from 'vitest';
import { sound } from '#testing/sound.ts';
import { withBytes } from '../byte-source.ts';
import { mp3Rate } from './audio-bounds.ts';

test.each([8000, 11_025, 22_050, 24_000, 32_000, 44_100, 48_000])(
  'an MP3 at %i Hz is read as that',
  async (rate) => {
    expect(await withBytes(sound('a.mp3', { seconds: 1, rate }), mp3Rate)).toBe(rate);
  },
);

test.each(['a.aac', 'a.mp2', 'a.wav'])('%s has no MP3 rate', async (name) => {
  expect(await withBytes(sound(name, { seconds: 1 }), mp3Rate)).toBeNull();
});
