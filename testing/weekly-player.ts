import { renameSync } from 'node:fs';
import path from 'node:path';
import { feedServer, openTestApp, tempFolder } from './core.ts';
import type { TestEpisode } from './feed-server.ts';

/** Episodes such as "News 1", a day apart, each show's an hour after those of the show before. */
const episodesOf = (show: string, count: number, hour: number): TestEpisode[] =>
  Array.from({ length: count }, (_, at) => ({
    title: `${show} ${at + 1}`,
    date: new Date(Date.UTC(2026, 4, 1 + at, hour)).toISOString(),
  }));

/** A library with nothing downloaded, and a folder that is set up as a player. */
export async function weeklyPlayer(
  counts: Record<string, number>,
  settings: { profile?: string; rules?: object; autoSync?: boolean } = {},
  app = openTestApp(),
) {
  const { call } = app;
  const server = await feedServer();
  const publish = (title: string, count: number, more: TestEpisode[] = []) =>
    server.publish({
      title,
      slug: title.toLowerCase(),
      episodes: [...episodesOf(title, count, Object.keys(counts).indexOf(title)), ...more],
    });
  const urls = Object.entries(counts).map(([title, count]) => publish(title, count));
  const { shows } = await call('shows.subscribe', { urls });
  const [device, drawer] = [tempFolder(), path.join(tempFolder(), 'away')];
  const { id: deviceId } = await call('devices.addFolder', { path: device });
  await call('devices.update', { deviceId, label: 'Swim', ...settings });

  const episode = async (title: string) =>
    (await call('episodes.list', {})).items.find((each) => each.title === title)!;
  const ids = (...titles: string[]) =>
    Promise.all(titles.map(async (title) => (await episode(title)).id));
  const contents = () => call('devices.contents', { deviceId });
  return {
    ...app,
    device,
    deviceId,
    episode,
    ids,
    contents,
    showId: (title: string) => shows.find((show) => show.title === title)!.id,
    async release(title: string, count: number, more: TestEpisode[] = []) {
      publish(title, count, more);
      await call('shows.refresh', {});
    },
    setRules: (rules: object) => call('devices.update', { deviceId, rules }),
    async sync() {
      await call('sync.prepare', { deviceId });
      return call('sync.apply', { device: { id: deviceId } });
    },
    onDevice: async () => (await contents()).episodes.map(({ title }) => title),
    next: async () => (await contents()).next.map(({ title }) => title),
    played: async () =>
      (await call('episodes.list', { filter: 'played' })).items.map(({ title }) => title).sort(),
    heardThrough: async (title: string, options = {}) =>
      call('devices.heard', { deviceId, throughEpisodeId: (await episode(title)).id, ...options }),
    unplug: () => renameSync(device, drawer),
    plugIn: () => renameSync(drawer, device),
  };
}
