import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Client } from '#shared/contract/client.ts';
import { AppError, type Failure } from '#shared/errors.ts';
import { systemCode } from '../../platform/failure.ts';
import { makeFolder } from '../../platform/files/make-folder.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import { chimesMp3 } from './chimes.ts';

const PROFILE = 'Innioasis Y1';
/** A show for the user to drag onto the player. */
const LEFT_OUT = 'One More Lap';

/**
 * Simulates earlier use through ordinary requests: the player holds last week's episodes, others wait
 * for those to be heard, and the plan has a row of each kind.
 * Deletes nothing, and can run again after an interruption.
 */
export async function populateDemo(
  { call }: Client,
  feeds: string[],
  player: string,
  job: JobContext,
): Promise<void> {
  const reach = (fraction: number, detail: string): void => {
    job.signal.throwIfAborted();
    job.progress(fraction, detail);
  };

  reach(0, 'Subscribing');
  const { shows } = succeeded(await call('shows.subscribe', { urls: feeds }));
  const download = async (...newestOfEach: number[]): Promise<void> => {
    const chosen = shows.slice(0, newestOfEach.length);
    const reports = await Promise.all(
      chosen.map(({ id }, place) =>
        call('downloads.fetch', { showId: id, choice: newestOfEach[place] }),
      ),
    );
    reports.forEach(succeeded);
  };
  await makeFolder(player);
  const device = { id: (await call('devices.addFolder', { path: player })).id };

  reach(0.2, 'Filling the player');
  await download(2);
  const earlier = { name: PROFILE, filename_template: '{podcast}/{title}.{ext}', ascii_only: true };
  await call('profiles.save', { profile: { ...earlier, match_path_contains: 'INNIOASIS' } });
  succeeded(await call('sync.apply', { device, adopt: true }));
  await call('profiles.remove', { name: PROFILE });

  reach(0.4, 'Downloading');
  await download(3, 3, 3, 2);
  const { actions } = await call('sync.plan', { device });
  const left = actions.filter(
    (action) => action.kind === 'rename' || /Island|Planet|Creme/.test(action.path),
  );

  reach(0.8, 'Syncing');
  succeeded(await call('sync.apply', { device, unticked: left.map(({ key }) => key) }));
  const { items } = await call('episodes.list', {});
  const heard = items.filter(({ guid }) => /-1$|circuit-[23]$/.test(guid ?? ''));
  await call('episodes.mark', { episodeIds: heard.map(({ id }) => id), played: true });
  const kept = items.filter(({ guid }) => guid === 'demo-citrus-2').map(({ id }) => id);
  await call('devices.send', { deviceId: device.id, episodeIds: kept, keep: true });
  const showIds = shows.filter(({ title }) => title !== LEFT_OUT).map(({ id }) => id);
  await call('devices.update', {
    deviceId: device.id,
    rules: { showIds, perShow: 2, pick: 'oldest' },
  });
  succeeded(await call('sync.prepare', { deviceId: device.id }));
  await addForeignFile(path.join(player, 'Podcasts', 'Slack Water', 'Voice memo.mp3'));
}

async function addForeignFile(file: string): Promise<void> {
  await makeFolder(path.dirname(file));
  await writeFile(file, chimesMp3(0, 90), { flag: 'wx' }).catch((error: unknown) => {
    if (systemCode(error) !== 'EEXIST') throw error;
  });
}

function succeeded<Report extends { errors: Failure[] }>(report: Report): Report {
  const [error] = report.errors;
  if (error) throw new AppError(error.code, `The demo could not be set up. ${error.message}`);
  return report;
}
