import path from 'node:path';
import { mp3 } from '#testing/audio.ts';
import type { Suite } from './figure.ts';
import { withHosts } from './hosts.ts';
import { check, peakOf, podferry } from './programs.ts';

const MEGABYTE = mp3('long', 2400);
const EPISODES_IN_50_MB = 32_000;

function downloadPeak(home: string, megabytes: number): Promise<number> {
  return withHosts(
    { episodes: 1, audio: () => Array<Buffer>(megabytes).fill(MEGABYTE) },
    async ({ feedUrl }) => {
      await podferry(home, 'add', feedUrl(0));
      const { stdout, megabytes: peak } = await peakOf(home, ['download', '--all', '--json']);
      check('Downloads', (JSON.parse(stdout) as { downloaded: unknown }).downloaded, 1);
      return peak;
    },
  );
}

export const memory: Suite = async ({ folder }) => {
  const tenth = await downloadPeak(path.join(folder, 'tenth'), 100);
  const whole = await downloadPeak(path.join(folder, 'whole'), 1000);
  const feed = await withHosts({ episodes: EPISODES_IN_50_MB }, ({ feedUrl }) =>
    peakOf(path.join(folder, 'feed'), ['add', feedUrl(0), '--json']),
  );
  check(
    'Episodes',
    (JSON.parse(feed.stdout) as { episodeCount: number }[])[0]?.episodeCount,
    EPISODES_IN_50_MB,
  );
  return [
    {
      name: 'Peak memory, a 1 GB episode',
      value: whole,
      unit: 'MB',
      beside: { name: '100 MB', value: tenth },
      target: { atMost: 1.25 },
    },
    { name: 'Peak memory, subscribing to a 50 MB feed', value: feed.megabytes, unit: 'MB' },
  ];
};
