import { existsSync } from 'node:fs';
import path from 'node:path';
import type { FoundDevice, PinResult } from '#shared/contract/devices.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { wholeNumber, type CliCommand } from '../../command.ts';
import { repeatable } from '../../flags.ts';
import { table, type Outcome } from '../../output.ts';
import { findOrAddDevice, onDevice, requireEpisodes, showIdsOf } from './find.ts';

const KEEP = 'keep them on the device when they are played';

interface PinOptions {
  show?: string[];
  latest?: number;
}

export function addPinCommands(parent: CliCommand): void {
  onDevice(parent, 'send', 'queue episodes for it; they leave once played')
    .argument('<episode id...>')
    .option('--keep', KEEP)
    .libraryAction(
      async (client, name: string, episodeIds: string[], { keep }: { keep?: true }) => {
        await requireEpisodes(client, episodeIds);
        const device = await findOrAddDevice(client, name);
        const request = { deviceId: device.id, episodeIds, keep };
        return queued(device, await client.call('devices.send', request));
      },
    );

  onDevice(parent, 'send-files', 'copy audio files into the library, and queue them for it')
    .argument('<file or folder...>')
    .option('--keep', KEEP)
    .libraryAction(async (client, name: string, files: string[], options: { keep?: true }) => {
      const missing = files.find((file) => !existsSync(file));
      if (missing !== undefined)
        throw new AppError('not-found', `There is no file or folder "${missing}".`);
      const device = await findOrAddDevice(client, name);
      const paths = files.map((file) => path.resolve(file));
      const request = { deviceId: device.id, paths, keep: options.keep ?? false };
      return queued(device, await client.call('devices.pinFiles', request));
    });

  withSelection(
    onDevice(parent, 'pin', "keep episodes on it, or a show's unplayed and future ones"),
  )
    .option('--latest <n>', "start with a show's newest N unplayed episodes", wholeNumber(1))
    .libraryAction(
      async (client, name: string, episodeIds: string[], { show = [], latest }: PinOptions) => {
        await requireEpisodes(client, episodeIds);
        const showIds = await showIdsOf(client, show);
        const device = await findOrAddDevice(client, name);
        const request = { deviceId: device.id, episodeIds, showIds, latest };
        return queued(device, await client.call('devices.pin', request));
      },
    );

  withSelection(
    onDevice(parent, 'unpin', 'take back pins, and episodes that were sent'),
  ).libraryAction(async (client, name: string, episodeIds: string[], { show = [] }: PinOptions) => {
    await requireEpisodes(client, episodeIds);
    const showIds = await showIdsOf(client, show);
    const { id, label } = await findOrAddDevice(client, name);
    await client.call('devices.unpin', { deviceId: id, episodeIds, showIds });
    return {
      json: { episodeIds, showIds },
      lines: [`Unpinned from ${label}. What its rules do not choose leaves at the next sync.`],
    };
  });

  onDevice(parent, 'pins', 'list the shows and episodes that are pinned or sent').libraryAction(
    async (client, name: string) => {
      const { id: deviceId, label } = await findOrAddDevice(client, name);
      const episodes = await client.call('devices.pinnedEpisodes', { deviceId });
      const devices = await client.call('devices.list', {});
      const shows = devices.find(({ id }) => id === deviceId)?.pinnedShows ?? [];
      const rows = [
        ...shows.map(({ id, title }) => [id, 'show', title]),
        ...episodes.map(({ id, kept, podcastTitle, title }) => [
          id,
          kept ? 'kept' : 'sent',
          `${podcastTitle}: ${title}`,
        ]),
      ];
      return {
        json: { shows, episodes },
        lines: rows.length > 0 ? table(rows) : [`Nothing is pinned to ${label}.`],
      };
    },
  );
}

function withSelection(command: CliCommand): CliCommand {
  return command
    .argument('[episode id...]')
    .option('--show <show>', 'a whole show; repeatable', repeatable(String))
    .hook('preAction', () => {
      const { show, latest } = command.opts<PinOptions>();
      if (show) return;
      if (latest !== undefined) command.error('error: --latest needs --show');
      if (command.args.length < 2) command.error('error: give an episode id or --show');
    });
}

function queued({ label }: FoundDevice, { pinned, errors }: PinResult): Outcome {
  return {
    json: { queued: pinned, errors },
    lines: [`Queued ${plural(pinned, 'episode')} for the next sync of ${label}.`],
    errors,
  };
}
