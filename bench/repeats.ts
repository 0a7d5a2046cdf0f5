import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { EpisodeStretch } from '#shared/contract/repeats.ts';
import { subtractStretches, totalSeconds, type Stretch } from '#shared/time-map.ts';
import { startFeedServer } from '#testing/feed-server.ts';
import { medians, secondsOf, type Figure, type Suite } from './figure.ts';
import { generateShow } from './generated-shows.ts';
import { check, podferry } from './programs.ts';
import { ffmpeg } from './recordings.ts';

const SHOWS = 8;

/** Downloads the files as the episodes of one show, and returns the episodes' ids. */
async function stock(home: string, files: readonly string[]): Promise<string[]> {
  const server = await startFeedServer();
  try {
    const episodes = files.map((file, at) => ({ title: String(at), audio: readFileSync(file) }));
    await podferry(home, 'add', server.publish({ title: 'Show', episodes }));
    await podferry(home, 'download', '--all');
    const listed = await podferry<{ id: string; title: string }[]>(home, 'episodes');
    check('Episodes', listed.length, files.length);
    return listed.sort((a, b) => Number(a.title) - Number(b.title)).map(({ id }) => id);
  } finally {
    server.close();
  }
}

const distance = (a: Stretch, b: Stretch): number =>
  Math.max(Math.abs(a.startSeconds - b.startSeconds), Math.abs(a.endSeconds - b.endSeconds));

async function accuracy(folder: string): Promise<{ figures: Figure[]; sample: string }> {
  const errors: number[] = [];
  const wrong: Stretch[] = [];
  const files: string[] = [];
  let seconds = 0;
  let speechCut = 0;
  for (let seed = 0; seed < SHOWS; seed += 1) {
    const episodes = await generateShow(folder, seed);
    const home = path.join(folder, `home${seed}`);
    files.push(...episodes.map(({ file }) => file));
    const ids = await stock(home, files.slice(-episodes.length));
    const all = await podferry<EpisodeStretch[]>(home, 'show', 'repeats', 'Show');
    for (const [at, episode] of episodes.entries()) {
      const found = all.filter(({ episodeId }) => episodeId === ids[at]);
      for (const truth of episode.repeats)
        errors.push(Math.min(...found.map((each) => distance(each, truth))));
      wrong.push(...subtractStretches(found, episode.repeats));
      speechCut += totalSeconds(found) - totalSeconds(subtractStretches(found, episode.speech));
      seconds += episode.seconds;
    }
  }
  const hits = errors.filter((error) => error <= 1);
  const longest = Math.max(0, ...wrong.map((each) => totalSeconds([each])));
  const figures: Figure[] = [
    {
      name: `Of ${errors.length} repeats, missed or over 1 s out`,
      value: 100 - (100 * hits.length) / errors.length,
      unit: '%',
      target: { atMost: 5 },
    },
    { name: 'Largest error of the others', value: Math.max(...hits), unit: 's' },
    {
      name: `Cut outside repeats, of ${Math.round(seconds / 60)} minutes`,
      value: totalSeconds(wrong),
      unit: 's',
    },
    { name: 'Longest such cut', value: longest, unit: 's' },
    {
      name: 'Speech in those cuts',
      value: Math.round(speechCut * 1000),
      unit: 'ms',
      target: { atMost: 0 },
    },
  ];
  return { figures, sample: files[0] ?? '' };
}

/** How well repeats are found in generated shows, and how fast. It needs espeak-ng and flite. */
export const repeats: Suite = async ({ folder, runs }) => {
  const { figures, sample } = await accuracy(folder);
  // The first episode is stereo MP3 at 128 kbit/s.
  const hour = path.join(folder, 'hour.mp3');
  await ffmpeg('-stream_loop', '-1', '-i', sample, '-t', '3600', '-c', 'copy', hour);
  const seconds = await medians(runs, async (round) => {
    const home = path.join(folder, `timed${round}`);
    await stock(home, [hour]);
    return {
      analyse: await secondsOf(() => podferry(home, 'show', 'repeats', 'Show')),
      decode: await secondsOf(() => ffmpeg('-i', hour, '-f', 'null', '-')),
    };
  });
  return [
    ...figures,
    {
      name: 'Fingerprint an hour of MP3',
      value: seconds.analyse,
      unit: 's',
      beside: { name: 'ffmpeg decoding', value: seconds.decode },
      target: { atMost: 3 },
    },
  ];
};
