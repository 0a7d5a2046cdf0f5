import path from 'node:path';
import { mp3 } from '#testing/audio.ts';
import { createExfatStick } from '#testing/exfat.ts';
import { medians, secondsOf, type Suite } from './figure.ts';
import { addProfiles, downloadShow, timeSync } from './library-steps.ts';
import { podferry, run } from './programs.ts';

const FILES = 20;
/** 23.5 MB. */
const FRAMES = 56_355;
const PROFILES = [
  { name: 'Before', filename_template: '{podcast_short}/{track:03} - {title}.{ext}' },
  { name: 'After', filename_template: '{podcast_short}/{date} {title}.{ext}' },
];

async function onStick<Value>(work: (root: string) => Promise<Value>): Promise<Value> {
  const stick = createExfatStick('BENCH', 1024);
  try {
    stick.plugIn();
    await run('sync', []);
    return await work(stick.path);
  } finally {
    stick.dispose();
  }
}

export const sync: Suite = async ({ folder, runs }) => {
  const home = path.join(folder, 'home');
  await downloadShow(home, { episodes: FILES, audio: (name) => [mp3(name, FRAMES)] });
  await addProfiles(home, PROFILES);
  const seconds = await medians(runs, async () => ({
    rsync: await onStick((root) =>
      secondsOf(() => run('rsync', ['-r', '--fsync', path.join(home, 'downloads'), root])),
    ),
    ...(await onStick(async (root) => ({
      first: await timeSync(home, root, 'Before', { kind: 'add', count: FILES }),
      again: await timeSync(home, root, 'After', { kind: 'rename', count: FILES }),
    }))),
    startUp: await secondsOf(() => podferry(home, 'list')),
  }));
  return [
    { name: 'Start-up (podferry list)', value: seconds.startUp, unit: 's' },
    {
      name: 'First sync of 470 MB to exFAT',
      value: seconds.first,
      unit: 's',
      beside: { name: 'rsync -r --fsync', value: seconds.rsync },
      target: { atMost: 1.05 },
    },
    {
      name: 'After a template change, less start-up',
      value: seconds.again - seconds.startUp,
      unit: 's',
      beside: { name: 'first sync', value: seconds.first - seconds.startUp },
      target: { atMost: 0.25 },
    },
  ];
};
