import type { Client } from '#shared/contract/client.ts';
import type { DeviceContents, DeviceEpisode, FoundDevice } from '#shared/contract/devices.ts';
import { AppError } from '#shared/errors.ts';
import { formatDuration, plural } from '#shared/format.ts';
import type { CliCommand } from '../../command.ts';
import { table, type Outcome } from '../../output.ts';
import { findDevice, findOrAddDevice, onDevice, requireEpisodes } from './find.ts';

export function addContentsCommands(parent: CliCommand): void {
  onDevice(parent, 'contents', 'list what the last sync left on it, in play order').libraryAction(
    async (client, name: string) => {
      const device = await findOrAddDevice(client, name);
      const { episodes } = await contentsOf(client, device);
      const rows = episodes.map((each) => rowOf(each, each.played && 'played', each.pin));
      return {
        json: episodes.map(jsonOf),
        lines: rows.length > 0 ? table(rows) : [`No sync has left episodes on ${device.label}.`],
      };
    },
  );

  onDevice(
    parent,
    'next',
    'list what it will hold after the next sync, and what leaves',
  ).libraryAction(async (client, name: string) => {
    const device = await findOrAddDevice(client, name);
    return nextOutcome(device, await contentsOf(client, device));
  });

  onDevice(parent, 'heard', 'mark an episode, and all before it in play order, as played')
    .requiredOption('--through <episode id>', 'the last one that you heard')
    .libraryAction(async (client, name: string, { through }: { through: string }) => {
      // A folder that is not yet a device holds no episodes, so this would fail after adding it.
      const { id, label, known } = await findDevice(client, name);
      if (!known)
        throw new AppError('not-found', `${label} has not been synced from this library.`);
      const { changed } = await client.call('devices.heard', {
        deviceId: id,
        throughEpisodeId: through,
      });
      return {
        json: { marked: changed },
        lines: [`Marked ${plural(changed, 'episode')} as played.`],
      };
    });

  onDevice(parent, 'order', 'set the play order by hand, from the next sync on')
    .argument('<episode id...>', 'these play first, in this order')
    .libraryAction(async (client, name: string, episodeIds: string[]) => {
      await requireEpisodes(client, episodeIds);
      const device = await findOrAddDevice(client, name);
      await client.call('devices.reorder', { deviceId: device.id, episodeIds });
      const contents = await contentsOf(client, device);
      const coming = new Set(contents.next.map(({ id }) => id));
      return {
        ...nextOutcome(device, contents),
        warnings: episodeIds
          .filter((id) => !coming.has(id))
          .map((id) => `${id} will not be on ${device.label}. "device send" puts it there.`),
      };
    });

  onDevice(
    parent,
    'download',
    'download what its pins and rules lack, without syncing',
  ).libraryAction(async (client, name: string) => {
    const { id } = await findOrAddDevice(client, name);
    const report = await client.call('sync.prepare', { deviceId: id });
    return {
      json: report,
      lines: [`Downloaded ${plural(report.downloaded, 'episode')}.`],
      errors: report.errors.map(({ title, message }) => `${title}: ${message}`),
    };
  });
}

function contentsOf({ call }: Client, { id }: FoundDevice): Promise<DeviceContents> {
  return call('devices.contents', { deviceId: id });
}

function nextOutcome({ label }: FoundDevice, { episodes, next }: DeviceContents): Outcome {
  const leaving = episodes.filter(({ leaves }) => leaves !== null);
  const isNew = ({ addedAt }: DeviceEpisode): boolean => addedAt === null;
  const rows = [
    ...next.map((each) => [
      isNew(each) ? '+' : '',
      ...rowOf(each, each.pin, isNew(each) && each.file === null && 'to download'),
    ]),
    ...leaving.map((each) => ['-', ...rowOf(each, each.leaves)]),
  ];
  return {
    json: {
      episodes: next.map((each) => ({
        ...jsonOf(each),
        new: isNew(each),
        downloaded: each.file !== null,
      })),
      leaving: leaving.map((each) => ({ ...jsonOf(each), reason: each.leaves })),
    },
    lines: rows.length > 0 ? table(rows) : [`The rules of ${label} choose no episodes.`],
  };
}

function jsonOf(episode: DeviceEpisode): object {
  const { id, title, podcastId, podcastTitle, paths, played, pin, addedAt } = episode;
  const durationSeconds = lengthOf(episode);
  return {
    episodeId: id,
    title,
    podcastTitle,
    paths,
    durationSeconds,
    played,
    podcastId,
    pin,
    addedAt,
  };
}

function rowOf(episode: DeviceEpisode, ...states: (string | false | null)[]): string[] {
  const seconds = lengthOf(episode);
  return [
    episode.id,
    seconds === null ? '' : formatDuration(seconds),
    states.filter(Boolean).join(', '),
    `${episode.podcastTitle}: ${episode.title}`,
  ];
}

function lengthOf({ secondsOnDevice, durationSeconds }: DeviceEpisode): number | null {
  return secondsOnDevice === null ? durationSeconds : Math.round(secondsOnDevice * 1000) / 1000;
}
