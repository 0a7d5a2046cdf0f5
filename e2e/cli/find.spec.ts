import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { feedLink, serveDirectory, servePage } from '#testing/directories.ts';
import { test } from './podferry.ts';

test('add takes a web page, and find searches the directories', async ({ podferry, server }) => {
  const url = server.publish({ title: 'Tides', episodes: [{ title: 'Neap' }] });
  const settings = {
    apple_podcasts_url: serveDirectory(server, 'apple', [
      { collectionName: 'Tides', feedUrl: url },
    ]),
    podcast_index_url: server.origin,
  };
  mkdirSync(podferry.env.PODFERRY_HOME);
  writeFileSync(path.join(podferry.env.PODFERRY_HOME, 'config.json'), JSON.stringify(settings));

  const [show] = await podferry.value('add', servePage(server, '/site', feedLink(url)));
  expect(show).toMatchObject({ url, episodeCount: 1 });
  const { status, stdout, stderr } = await podferry.run('find', 'tides', '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject([{ title: 'Tides', url, showId: show.id }]);
  expect(stderr).toContain('Warning: Podcast Index could not be searched');
});

test('no mistake prints a password', async ({ podferry, server }) => {
  const url = `${server.origin.replace('//', '//ann:hunter#2 /hunter@')}/gone`;
  const mistakes = [[url], ['add', url], ['import', url], ['add', url, '--header', 'Key hunter']];
  for (const words of mistakes) {
    const { status, stdout, stderr } = await podferry.run(...words, '--json');
    expect(status).not.toBe(0);
    expect(stdout + stderr).not.toContain('hunter');
  }
});
