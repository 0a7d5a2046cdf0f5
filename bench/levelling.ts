import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { SyncReport } from '#shared/contract/sync.ts';
import { countKind } from '#shared/sync-summary.ts';
import { writeFileIn } from '#testing/folders.ts';
import { medians, secondsOf, type Suite } from './figure.ts';
import { withHosts } from './hosts.ts';
import { check, podferry } from './programs.ts';
import { ffmpeg, record } from './recordings.ts';

const PROFILE = { name: 'Level', filename_template: '{title}.{ext}', loudness_lufs: -16 };

/** For a player, where the result is encoded as MP3 again. */
export const levelling: Suite = async ({ folder, runs }) => {
  const home = path.join(folder, 'home');
  const episode = await record(path.join(folder, 'episode.mp3'), 300, '-b:a', '128k');
  await withHosts({ episodes: 1, audio: () => [readFileSync(episode)] }, async ({ feedUrl }) => {
    await podferry(home, 'add', feedUrl(0));
    await podferry(home, 'download', '--all');
  });
  await podferry(
    home,
    'profile',
    'add',
    writeFileIn(folder, 'profile.json', JSON.stringify(PROFILE)),
  );
  const seconds = await medians(runs, async (round) => {
    const player = path.join(folder, `player${round}`);
    mkdirSync(player);
    rmSync(path.join(home, 'cache'), { recursive: true, force: true });
    return {
      sync: await secondsOf(async () => {
        const { actions } = await podferry<SyncReport>(
          home,
          'sync',
          player,
          '--profile',
          PROFILE.name,
        );
        check('Files added', countKind(actions, 'add'), 1);
      }),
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
