import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { ffmpeg, loudnessOf, NEVER, openProcessor, sound } from '#testing/sound.ts';
import { Ffmpeg } from './ffmpeg.ts';
import { levellingFilters, measure, planLevelling } from './measure.ts';

/** Syllables of a voice at 120 Hz with its harmonics, some far louder than others, and pauses. */
const VOICE = '0.3*(2*mod(120*t,1)-1)^5*max(0,sin(23*t))^2*(0.15+abs(sin(1.7*t))^6)*lt(mod(t,5),4)';

test.each([
  [44_100, 2, -16],
  [22_050, 1, -19],
  [8000, 2, -35],
])(
  'agrees with ebur128 at %s Hz, before and behind the limiter',
  async (sampleRate, channels, target) => {
    const { services } = await openProcessor();
    const file = sound('a.wav', { wave: VOICE, seconds: 14, rate: sampleRate, channels });
    const options = { before: [], format: { sampleRate, channels }, signal: NEVER };
    const found = await measure({ ffmpeg: new Ffmpeg(services), services }, file, options);
    expect(Math.abs(found.lufs! - loudnessOf(file).lufs)).toBeLessThan(0.3);
    const levelling = planLevelling(found, target)!;
    expect(levelling.limits).toBe(target > -30);
    const levelled = path.join(tempFolder(), 'levelled.wav');
    ffmpeg('-i', file, '-af', levellingFilters(levelling).join(','), levelled);
    expect(Math.abs(loudnessOf(levelled).lufs - target)).toBeLessThan(1);
  },
);
