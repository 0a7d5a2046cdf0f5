import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { filesIn } from '#testing/folders.ts';
import { secondsOf, type Suite } from './figure.ts';
import { withHosts } from './hosts.ts';
import { addProfiles, timeSync } from './library-steps.ts';
import { check, podferry } from './programs.ts';
import { ffmpeg, recordSpeech } from './recordings.ts';

const FASTER = { filename_template: '{title}.{ext}', speed: 1.5, loudness_lufs: -16 };
const PROFILES = [
  { name: 'Parts', ...FASTER, split: 'minutes', split_minutes: 10, bitrate_kbps: 128 },
  { name: 'Whole', ...FASTER, bitrate_kbps: 128 },
  { name: 'Announced', filename_template: '{title}.{ext}', announce: true },
];
const ONE_PASS = ['-af', 'atempo=1.5', '-b:a', '128k', '-f', 'segment', '-segment_time', '600'];

/** An hour of 128 kbit/s stereo speech. One round, because it takes minutes. */
export const processing: Suite = async ({ folder }) => {
  const episode = await recordSpeech(path.join(folder, 'episode.mp3'), 60);
  const home = path.join(folder, 'home');
  const processed = path.join(home, 'cache', 'processed');
  const sync = (player: string, profile: string, count: number): Promise<number> => {
    mkdirSync(path.join(folder, player), { recursive: true });
    return timeSync(home, path.join(folder, player), profile, { kind: 'add', count });
  };
  mkdirSync(path.join(folder, 'theirs'), { recursive: true });
  await addProfiles(home, PROFILES);
  // The players become known, so that the download is measured for them.
  await sync('parts', 'Parts', 0);
  await sync('announced', 'Announced', 0);
  await withHosts({ episodes: 1, audio: () => [readFileSync(episode)] }, async ({ feedUrl }) => {
    await podferry(home, 'add', feedUrl(0));
    await podferry(home, 'download', '--all');
  });
  check('Measurements after the download', readdirSync(processed).length, 2);
  const parts = await sync('parts', 'Parts', 4);
  const whole = await sync('whole', 'Whole', 1);
  for (const player of ['parts', 'whole'])
    check(`Minutes in ${player}`, minutesIn(path.join(folder, player)), 40);
  const [show] = await podferry<{ id: string }[]>(home, 'list');
  const skipStart = (seconds: string): Promise<unknown> =>
    podferry(home, 'show', 'set', show?.id ?? '', '--skip-start', seconds);
  await skipStart('60');
  const cut = await sync('announced', 'Announced', 1);
  check('Minutes after the cut', minutesIn(path.join(folder, 'announced')), 59);
  await skipStart('0');
  rmSync(processed, { recursive: true });
  const unmeasured = await sync('new', 'Parts', 4);
  const pass = await secondsOf(() =>
    ffmpeg('-i', episode, ...ONE_PASS, path.join(folder, 'theirs', '%d.mp3')),
  );
  const beside = { name: 'one ffmpeg pass', value: pass };
  const half = { unit: 's', beside, target: { atMost: 0.5 } } as const;
  return [
    { name: 'Speed up, level and split an hour', value: parts, ...half },
    { name: 'The same, not split', value: whole, ...half },
    { name: 'Split, and not measured before', value: unmeasured, unit: 's', beside },
    { name: 'Only cut and announce the hour', value: cut, unit: 's', beside },
  ];
};

/** At 128 kbit/s. */
function minutesIn(player: string): number {
  const files = filesIn(player).filter((name) => name.endsWith('.mp3'));
  const bytes = files.reduce((sum, name) => sum + statSync(path.join(player, name)).size, 0);
  return Math.round(bytes / 16_000 / 60);
}
