import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { filesIn } from '#testing/folders.ts';
import { medians, secondsOf, type Suite } from './figure.ts';
import { check, podferry } from './programs.ts';
import { ffmpeg, record } from './recordings.ts';

const SAMPLES = 100;
/** The Digitakt's. */
const FORMAT = ['-ar', '48000', '-ac', '1', '-c:a', 'pcm_s16le'];

export const sampler: Suite = async ({ folder, runs }) => {
  const at = (...names: string[]): string => path.join(folder, ...names);
  for (const name of ['short', 'theirs']) mkdirSync(at(name));
  await record(at('short', '%03d.wav'), SAMPLES, '-f', 'segment', '-segment_time', '1');
  const samples = filesIn(at('short'));
  const long = await record(at('long.mp3'), 300, '-b:a', '128k');
  const timeExport = (
    count: number,
    source: string,
    out: string,
    ...flags: string[]
  ): Promise<number> =>
    secondsOf(async () => {
      const { files } = await podferry<{ files: unknown[] }>(
        at('home'),
        'sampler',
        'export',
        'digitakt',
        source,
        '--out',
        at(out),
        ...flags,
      );
      check('Exported files', files.length, count);
    });
  const seconds = await medians(runs, async (round) => ({
    short: await timeExport(SAMPLES, at('short'), `short${round}`),
    oneByOne: await secondsOf(async () => {
      for (const name of samples)
        await ffmpeg('-i', at('short', name), ...FORMAT, at('theirs', name));
    }),
    level: await timeExport(1, long, `long${round}`, '--normalize'),
    loudnorm: await secondsOf(() =>
      ffmpeg('-i', long, '-af', 'loudnorm', ...FORMAT, at('theirs', 'long.wav')),
    ),
  }));
  return [
    {
      name: `Convert ${SAMPLES} samples of a second`,
      value: seconds.short,
      unit: 's',
      beside: { name: 'ffmpeg, one by one', value: seconds.oneByOne },
      target: { timesFaster: 10 },
    },
    {
      name: 'Level and convert 5 minutes',
      value: seconds.level,
      unit: 's',
      beside: { name: 'ffmpeg loudnorm', value: seconds.loudnorm },
      target: { timesFaster: 6 },
    },
  ];
};
