import { expect, onTestFinished, test, vi } from 'vitest';
import { feedServer, openTestApp } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { rss } from '#testing/feeds.ts';
import { chimesMp3 } from '../../extras/demo/chimes.ts';
import { TranscriptIndex } from './transcript-index.ts';
import { Transcripts } from './transcripts.ts';

const AUDIO = chimesMp3(1, 2);

/** Downloads an episode for each word, newest first, as the command line would. Each says its word. */
async function downloaded(...words: string[]) {
  const server = await feedServer();
  const app = openTestApp();
  const speak = (word) => server.route(`/${word}.txt`, staticRoute(`I say ${word}.`));
  const publish = (urlOf = speak) => {
    const items = words.map((word, at) => {
      const url = urlOf(word);
      return `<item><title>Day ${at}</title><guid>${word}</guid><pubDate>${20 - at} May 2025 08:00:00 GMT</pubDate>
        <enclosure url="${server.route(`/${word}.mp3`, staticRoute(AUDIO, 'audio/mpeg'))}" type="audio/mpeg"/>
        ${url && `<podcast:transcript url="${url}" type="text/plain"/>`}</item>`;
    });
    return server.route('/feed.xml', staticRoute(rss(`<title>Words</title>${items.join('')}`)));
  };
  const { shows } = await app.call('shows.subscribe', { urls: [publish()] });
  await app.call('downloads.fetch', { showId: shows[0].id, choice: words.length });
  return {
    ...app,
    server,
    speak,
    publish,
    fail: (word, status) =>
      server.route(`/${word}.txt`, (_request, response) => response.writeHead(status).end()),
    requests: () => words.map((word) => server.requestsFor(`/${word}.txt`).length),
    found: async ({ call } = app) =>
      (await call('transcripts.search', { search: 'say' })).hits.map(({ text }) => text).sort(),
    /** As after a start of the app. */
    newIndex: () => new TranscriptIndex(app.services, new Transcripts(app.services)),
  };
}

function skipAhead(minutes: number) {
  vi.setSystemTime(Date.now() + minutes * 60_000);
  onTestFinished(() => void vi.useRealTimers());
}

test('an open app catches up with earlier downloads', async () => {
  const { home, found, requests } = await downloaded('kelp', 'crab');
  expect(await found()).toEqual([]);
  const window = openTestApp({ home, resident: true });
  await expect.poll(() => found(window)).toEqual(['I say crab.', 'I say kelp.']);
  expect(requests()).toEqual([1, 1]);
});

test('a missing transcript holds up no other, and is not asked for at every start', async () => {
  const { fail, speak, found, requests, newIndex } = await downloaded('kelp', 'crab');
  fail('kelp', 404);
  await newIndex().catchUp();
  await newIndex().catchUp();
  expect([await found(), requests()]).toEqual([['I say crab.'], [1, 1]]);
  speak('kelp');
  skipAhead(61);
  await newIndex().catchUp();
  expect(await found()).toHaveLength(2);
});

test.each([429, 503])('a host that answers %i is left alone for a while', async (status) => {
  const { fail, found, requests, newIndex } = await downloaded('kelp', 'crab');
  fail('kelp', status);
  const index = newIndex();
  await index.catchUp();
  await index.catchUp();
  expect(requests()).toEqual([1, 0]);
  skipAhead(11);
  await index.catchUp();
  expect(await found()).toEqual(['I say crab.']);
});

test('a transcript that the feed adds later is found, beside one with a broken URL', async () => {
  const { call, publish, speak, found, newIndex } = await downloaded('kelp', 'crab');
  const index = newIndex();
  publish(() => '');
  await call('shows.refresh', {});
  await index.catchUp();
  expect(await found()).toEqual([]);
  publish((word) => (word === 'kelp' ? 'http://[' : speak(word)));
  await call('shows.refresh', {});
  await index.catchUp();
  expect(await found()).toEqual(['I say crab.']);
});
