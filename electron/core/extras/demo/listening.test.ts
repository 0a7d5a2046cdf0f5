import { expect, onTestFinished, test } from 'vitest';
import { openTestApp } from '#testing/core.ts';
import { startDemoServer } from './server.ts';

test('a demo episode has chapters, a soundbite and a transcript', async () => {
  const server = await startDemoServer();
  onTestFinished(server.close);
  const { call } = openTestApp();
  await call('shows.subscribe', { urls: server.feeds.slice(0, 1) });
  const [episodeId] = await call('episodes.ids', {});
  const { chapters, soundbites } = await call('listening.chapters', { episodeId });
  const { lines } = await call('transcripts.get', { episodeId });
  expect([chapters.length, soundbites.length, lines.length]).toEqual([4, 1, 11]);
});
