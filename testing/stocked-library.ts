import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { SyncAction } from '#shared/contract/sync.ts';
import { feedServer, openTestApp, tempFolder } from './core.ts';
import type { TestShow } from './feed-server.ts';
import { filesIn } from './folders.ts';

export const TECH_SHOW: TestShow = {
  title: 'Tech',
  episodes: [
    { title: 'Hello', number: 1 },
    { title: 'Go', number: 2 },
    { title: 'Rust', number: 3 },
  ],
};

/** A library with one show downloaded, and a folder to sync it to. */
export async function stockedLibrary({
  show = TECH_SHOW,
  device = tempFolder(),
  app = openTestApp(),
} = {}) {
  const server = await feedServer();
  const { call } = app;
  await call('shows.subscribe', { urls: [server.publish(show)] });
  await call('downloads.fetch', { choice: 'all' });
  const { items } = await call('episodes.list', {});
  const episode = (title: string) => items.find((each) => each.title === title)!;
  return {
    ...app,
    server,
    device,
    episode,
    audioOf: (title: string) => readFileSync(episode(title).file!),
    onDevice: (name: string) => path.join(device, name),
    sync: (options = {}) => call('sync.apply', { device: { path: device }, ...options }),
    plan: (options = {}) => call('sync.plan', { device: { path: device }, ...options }),
    markPlayed: (...titles: string[]) =>
      call('episodes.mark', { episodeIds: titles.map((title) => episode(title).id), played: true }),
    async useRules(rules) {
      const { id } = await call('devices.addFolder', { path: device });
      await call('devices.update', { deviceId: id, rules });
      return id;
    },
    async useTemplate(template: string, rules = {}) {
      await call('profiles.save', {
        profile: { name: 'Test', filename_template: template, ...rules },
      });
      await call('profiles.use', { name: 'Test' });
    },
  };
}

/** One line for each action that is not a `keep`. */
export function diffOf({ actions }: { actions: SyncAction[] }) {
  return actions
    .filter(({ kind }) => kind !== 'keep')
    .map(({ kind, from, path }) => `${kind} ${from === null ? '' : `${from} -> `}${path}`);
}

export function contentsOf(folder: string, options = {}) {
  return Object.fromEntries(
    filesIn(folder, options).map((name) => [name, readFileSync(path.join(folder, name), 'base64')]),
  );
}
