import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { medians, secondsOf, type Suite } from './figure.ts';
import { addProfiles, downloadShow, timeSync } from './library-steps.ts';
import { ffmpeg, record } from './recordings.ts';

const PROFILE = { name: 'Level', filename_template: '{title}.{ext}', loudness_lufs: -16 };

/** For a player, where the result is encoded as MP3 again. */
export const levelling: Suite = async ({ folder, runs }) => {
  const home = path.join(folder, 'home');
  const episode = await record(path.join(folder, 'episode.mp3'), 300, '-b:a', '128k');
  await downloadShow(home, { episodes: 1, audio: () => [readFileSync(episode)] });
  await addProfiles(home, [PROFILE]);
  const seconds = await medians(runs, async (round) => {
    const player = path.join(folder, `player${round}`);
    mkdirSync(player);
    rmSync(path.join(home, 'cache'), { recursive: true, force: true });
    return {
      sync: await timeSync(home, player, PROFILE.name, { kind: 'add', count: 1 }),
      loudnorm: await secondsOf(() =>
        ffmpeg(
          '-i',
          episode,
          '-af',
          'loudnorm=I=-16',
          '-ar',
          '44100',
          '-b:a',
          '128k',
          path.join(folder, 'theirs.mp3'),
        ),
      ),
    };
  });
  return [
    {
      name: 'Level 5 minutes and sync them as MP3',
      value: seconds.sync,
      unit: 's',
      beside: { name: 'ffmpeg loudnorm', value: seconds.loudnorm },
      target: { timesFaster: 6 },
    },
  ];
};
