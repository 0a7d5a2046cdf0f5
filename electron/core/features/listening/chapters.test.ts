import NodeID3 from 'node-id3';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { PODCAST, rss } from '#testing/feeds.ts';

test('chapters come from the feed, its JSON and the file, and fill each other in', async () => {
  const server = await feedServer();
  const chapter = ['Hello', 'News'].map((title, at) => ({
    elementID: title,
    startTimeMs: at * 60_000,
    endTimeMs: (at + 1) * 60_000,
    tags: { title },
  }));
  const audio = server.route('/a.mp3', staticRoute(NodeID3.write({ chapter }, mp3('a'))));
  const chapters = [{ startTime: 0, title: 'Welcome' }, { startTime: 60.4 }];
  const json = server.route('/c.json', staticRoute(JSON.stringify({ chapters })));
  const items = Object.entries({
    file: '<podcast:soundbite startTime="5" duration="2.5">A joke</podcast:soundbite>',
    json: `<podcast:chapters url="${json}" type="application/json+chapters"/>`,
    podlove:
      '<psc:chapters><psc:chapter start="0" title="One"/><psc:chapter start="0:30" title="Two"/></psc:chapters>',
  }).map(
    ([title, inside]) =>
      `<item><title>${title}</title><guid>${title}</guid>${inside}<enclosure url="${audio}?${title}" type="audio/mpeg"/></item>`,
  );
  const feed = rss(
    `<title>Show</title>${items.join('')}`,
    `${PODCAST} xmlns:psc="http://podlove.org/simple-chapters"`,
  );
  const app = openTestApp();
  await app.call('shows.subscribe', { urls: [server.route('/feed.xml', staticRoute(feed))] });
  const { items: episodes } = await app.call('episodes.list', {});
  const of = (name: string) =>
    app.call('episodes.chapters', { episodeId: episodes.find(({ title }) => title === name).id });
  const titlesOf = async (name: string) => (await of(name)).chapters.map(({ title }) => title);

  expect(await of('file')).toEqual({
    chapters: [],
    soundbites: [{ startSeconds: 5, endSeconds: 7.5, title: 'A joke' }],
  });
  await app.call('downloads.fetch', { choice: 'all' });
  expect(await titlesOf('file')).toEqual(['Hello', 'News']);
  expect(await titlesOf('json')).toEqual(['Welcome', 'News']);
  expect(await titlesOf('podlove')).toEqual(['One', 'Two']);
});
