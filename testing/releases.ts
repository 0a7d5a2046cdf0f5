import path from 'node:path';
import type { Client } from '#shared/contract/client.ts';

/** A folder for each released version, holding `home`, `player` and `contents.json`. */
export const RELEASES = path.join(import.meta.dirname, 'releases');
/** A folder for each version, holding `home` and `devices`, with a synced device for each profile. */
export const SYNCED_DEVICES = path.join(import.meta.dirname, 'synced-devices');

/** All that a user has stored, as the window would get it, with `folder` taken out of the paths. */
export async function contentsOf({ call }: Pick<Client, 'call'>, folder: string): Promise<unknown> {
  const each = <Item, Value>(
    items: Item[],
    ask: (item: Item) => Promise<Value>,
  ): Promise<Value[]> => Promise.all(items.map(ask));
  const player = await call('devices.addFolder', { path: path.join(folder, 'player') });
  const contents = {
    settings: await call('settings.get', {}),
    profiles: (await call('profiles.list', {})).profiles.filter(({ origin }) => origin === 'user'),
    shows: await each(await call('shows.list', {}), async (show) => ({
      ...show,
      upkeep: await call('upkeep.rules', { showId: show.id }),
    })),
    episodes: await each(await call('episodes.ids', {}), (episodeId) =>
      call('episodes.get', { episodeId }),
    ),
    found: await call('episodes.ids', { search: 'creme' }),
    playlists: await each(await call('playlists.list', {}), async (list) => ({
      ...list,
      episodeIds: await call('episodes.ids', { playlistId: list.id }),
    })),
    player: {
      id: player.id,
      profile: player.profile,
      rules: player.rules,
      history: await call('sync.history', { deviceId: player.id }),
    },
    plan: (await call('sync.plan', { device: { id: player.id } })).actions.map(
      ({ kind, path: file, episodeId }) => ({ kind, file, episodeId }),
    ),
    packs: await each(await call('packs.list', {}), ({ id }) => call('packs.get', { packId: id })),
    published: await each(await call('publish.list', {}), async (show) => ({
      ...show,
      episodes: await call('publish.episodes', { show: show.id }),
    })),
  };
  const relative = (_key: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(folder)
      ? value.slice(folder.length).replaceAll(path.sep, '/')
      : value;
  return JSON.parse(JSON.stringify(contents, relative));
}
