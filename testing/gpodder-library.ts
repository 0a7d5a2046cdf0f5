import { onTestFinished, vi } from 'vitest';
import { feedServer, openTestApp } from './core.ts';
import { staticRoute, type FeedServer } from './feed-server.ts';
import { gpodderServer } from './gpodder-server.ts';
import type { ServiceName } from './gpodder-services.ts';

/** Stops the clock of the library and the server. Returns a function that moves it on. */
export function stoppedClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return (minutes: number) => void vi.setSystemTime(Date.now() + minutes * 60_000);
}

/** A feed whose episodes are called 0, 1, 2 and so on. */
export function feedRoute(urls: string[], { title = 'Tech', seconds = 1800 } = {}) {
  const length = seconds > 0 ? `<itunes:duration>${seconds}</itunes:duration>` : '';
  const items = urls.map(
    (url, n) => `<item><title>${n}</title><guid>${title}-${n}</guid>${length}
      <enclosure url="${url.replaceAll('&', '&amp;')}" type="audio/mpeg"/></item>`,
  );
  return staticRoute(`<rss xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd">
    <channel><title>${title}</title>${items.join('')}</channel></rss>`);
}

export const episodeUrls = ({ origin }: FeedServer, count: number, slug = 'show') =>
  Array.from({ length: count }, (_, n) => `${origin}/${slug}/${n}.mp3`);

/** A library that has `feed`, with nothing downloaded. */
export async function computerWith(feed: string) {
  const app = openTestApp();
  const { call, services } = app;
  await call('shows.subscribe', { urls: [feed] });
  const idOf = (n: number) =>
    services.db.column<string>('SELECT id FROM episodes WHERE title = ?', String(n))[0]!;
  return {
    ...app,
    idOf,
    exchange: () => call('gpodder.sync', {}),
    titles: async () => (await call('shows.list', {})).map(({ title }) => title),
    async stateOf(n: number) {
      const { played, positionSeconds } = await call('episodes.get', { episodeId: idOf(n) });
      return played ? 'played' : (positionSeconds ?? 0);
    },
    /** The library dates a change by SQLite's clock, which a test cannot stop. */
    listen(n: number, state: number | 'played') {
      const values = { id: idOf(n), now: new Date().toISOString() };
      const isPlayed = state === 'played';
      services.db.run(
        'UPDATE episodes SET played_at = iif(@isPlayed, @now, NULL), position_seconds = @position WHERE id = @id',
        { ...values, isPlayed: Number(isPlayed), position: isPlayed ? null : state },
      );
      const sql = 'UPDATE listening_changes SET changed_at = @now WHERE episode_id = @id';
      services.db.run(sql, values);
    },
  };
}

/** A sync server, and a library with one show that is connected to it but has not synced. */
export async function syncingLibrary(
  service: ServiceName,
  { count = 4, seconds = 1800, paths = [] as string[], query = '' } = {},
) {
  const server = await feedServer();
  const remote = gpodderServer(server, service);
  const urls = paths.length
    ? paths.map((each) => new URL(each, server.origin).href)
    : episodeUrls(server, count);
  const feed = server.route('/show/feed.xml', feedRoute(urls, { seconds })) + query;
  const computer = await computerWith(feed);
  await computer.call('gpodder.connect', remote.account);
  return { ...computer, server, remote, urls, feed };
}
