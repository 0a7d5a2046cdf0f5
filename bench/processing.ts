import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { filesIn } from '#testing/folders.ts';
import { medians, secondsOf, type Suite } from './figure.ts';
import { withHosts } from './hosts.ts';
import { addProfiles, timeSync } from './library-steps.ts';
import { check, podferry } from './programs.ts';
import { ffmpeg, recordSpeech } from './recordings.ts';

const FASTER = { filename_template: '{title}.{ext}', speed: 1.5, loudness_lufs: -16 };
const PROFILES = [
  { name: 'Parts', ...FASTER, split: 'minutes', split_minutes: 10, bitrate_kbps: 128 },
  { name: 'Whole', ...FASTER, bitrate_kbps: 128 },
];
const ONE_PASS = ['-af', 'atempo=1.5', '-b:a', '128k', '-f', 'segment', '-segment_time', '600'];

/** An hour of 128 kbit/s stereo speech. A round takes a minute, so there are two at most. */
export const processing: Suite = async ({ folder, runs }) => {
  const episode = await recordSpeech(path.join(folder, 'episode.mp3'), 60);
  const seconds = await medians(Math.min(runs, 2), async (round) => {
    const work = path.join(folder, `round${round}`);
    const home = path.join(work, 'home');
    const processed = path.join(home, 'cache', 'processed');
    const sync = (player: string, profile: string, count: number): Promise<number> => {
      mkdirSync(path.join(work, player), { recursive: true });
      return timeSync(home, path.join(work, player), profile, { kind: 'add', count });
    };
    mkdirSync(path.join(work, 'theirs'), { recursive: true });
    await addProfiles(home, PROFILES);
    // The player becomes known, so that the download is measured for it.
    await sync('parts', 'Parts', 0);
    await withHosts({ episodes: 1, audio: () => [readFileSync(episode)] }, async ({ feedUrl }) => {
      await podferry(home, 'add', feedUrl(0));
      await podferry(home, 'download', '--all');
    });
    check('Measurements after the download', readdirSync(processed).length, 1);
    const parts = await sync('parts', 'Parts', 4);
    const whole = await sync('whole', 'Whole', 1);
    for (const player of ['parts', 'whole'])
      check(`Minutes in ${player}`, minutesIn(path.join(work, player)), 40);
    rmSync(processed, { recursive: true });
    const unmeasured = await sync('new', 'Parts', 4);
    const pass = await secondsOf(() =>
      ffmpeg('-i', episode, ...ONE_PASS, path.join(work, 'theirs', '%d.mp3')),
    );
    rmSync(work, { recursive: true });
    return { parts, whole, unmeasured, pass };
  });
  const beside = { name: 'one ffmpeg pass', value: seconds.pass };
  const half = { unit: 's', beside, target: { atMost: 0.5 } } as const;
  return [
    { name: 'Speed up, level and split an hour', value: seconds.parts, ...half },
    { name: 'The same, not split', value: seconds.whole, ...half },
    { name: 'Split, and not measured before', value: seconds.unmeasured, unit: 's', beside },
  ];
};

/** At 128 kbit/s. */
function minutesIn(player: string): number {
  const files = filesIn(player).filter((name) => name.endsWith('.mp3'));
  const bytes = files.reduce((sum, name) => sum + statSync(path.join(player, name)).size, 0);
  return Math.round(bytes / 16_000 / 60);
}
