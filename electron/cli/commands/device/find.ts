import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Client } from '#shared/contract/client.ts';
import type { FoundDevice } from '#shared/contract/devices.ts';
import { AppError } from '#shared/errors.ts';
import type { CliCommand } from '../../command.ts';

/** A command whose first argument names a device. */
export function onDevice(parent: CliCommand, name: string, description: string): CliCommand {
  return parent
    .command(name)
    .description(description)
    .argument('<device>', 'a path, an id or a name');
}

export function findDevice({ call }: Client, name: string): Promise<FoundDevice> {
  return call('devices.find', { name, path: path.resolve(name) });
}

/** Call it after checking the other arguments, so that a command that fails adds no device. */
export function findOrAddDevice({ call }: Client, name: string): Promise<FoundDevice> {
  return call('devices.find', { name, path: path.resolve(name), add: true });
}

/** `sync` takes any folder, so a word is an id or a name only where there is no such folder. */
export async function folderToSync(client: Client, name: string): Promise<string> {
  const folder = path.resolve(name);
  if (path.basename(name) !== name || existsSync(folder)) return folder;
  const found = await findDevice(client, name).catch((error: unknown) => {
    const isUnknown = error instanceof AppError && error.code === 'not-found';
    throw isUnknown ? new AppError('device-gone', error.message) : error;
  });
  const device = (await client.call('devices.list', {})).find(({ id }) => id === found.id);
  if (!device?.connected) throw new AppError('device-gone', `${found.label} is not plugged in.`);
  return device.path;
}

export async function requireEpisodes({ call }: Client, ids: readonly string[]): Promise<void> {
  for (const episodeId of ids) await call('episodes.get', { episodeId });
}

export async function showIdsOf({ call }: Client, names: readonly string[]): Promise<string[]> {
  const shows = await Promise.all(names.map((name) => call('shows.find', { name })));
  return [...new Set(shows.map(({ id }) => id))];
}
