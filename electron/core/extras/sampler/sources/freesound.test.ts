import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { filesIn } from '#testing/folders.ts';
import { FREESOUND_KEY, serveFreesound } from '#testing/sounds.ts';
import { serveContent } from '../../../serve-content.ts';

async function withFreesound() {
  const [app, api, previews] = [openTestApp(), await feedServer(), await feedServer()];
  const searches = serveFreesound(api, 35, previews);
  await app.call('settings.update', { freesound_url: api.origin });
  await app.call('freesound.setKey', { key: ` ${FREESOUND_KEY}\n` });
  const search = (more = {}) => app.call('freesound.search', { words: 'rain & wind', ...more });
  return { app, api, previews, searches, search };
}

test('a search is paged and filtered, with licences in words', async () => {
  const { search, searches } = await withFreesound();
  const { sounds, ...paging } = await search({ page: 2, license: 'cc0', longestSeconds: 10 });
  expect(paging).toEqual({ total: 35, page: 2, pages: 2 });
  expect(
    sounds.slice(0, 3).map(({ name, license }) => [name, license.name, license.terms]),
  ).toEqual([
    ['Rain 31.wav', 'CC0 1.0', 'Free for any use'],
    ['Rain 32.wav', 'CC BY 4.0', 'Credit the author'],
    ['Rain 33.wav', 'CC BY-NC 3.0', 'Credit the author; no commercial use'],
  ]);
  expect(Object.fromEntries(searches[0] ?? [])).toMatchObject({
    query: 'rain & wind',
    filter: 'license:"Creative Commons 0" duration:[0 TO 10]',
  });
});

test('a preview is heard by its id, and fetched once, without the key', async () => {
  const { app, search, previews } = await withFreesound();
  const id = (await search()).sounds[0]?.id ?? '';
  await app.call('sounds.audition', { id });
  const route = await app.call('sounds.audition', { id });
  const reply = await serveContent(app.services, '', route, new Headers());
  expect(Buffer.from(await reply.arrayBuffer()).equals(mp3('0', 200))).toBe(true);
  expect(previews.requestsFor('/1-hq.mp3').map(({ headers }) => headers.authorization)).toEqual([
    undefined,
  ]);
  await expect(app.call('sounds.audition', { id: previews.origin })).rejects.toThrow(
    'Search again',
  );
});

test('previews go into a pack with their credits, and a bad preview does not stop the others', async () => {
  const { app, api, search, previews } = await withFreesound();
  const { id: packId } = await app.call('packs.create', { name: 'Rain', device: 'digitakt' });
  previews.route('/1-hq.mp3', staticRoute('<html>Gone</html>'));
  const ids = (await search()).sounds.slice(0, 2).map(({ id }) => id);
  expect(await app.call('freesound.addToPack', { packId, ids })).toEqual({
    added: 1,
    problems: ['Rain 1.wav: It is a web page, not audio.'],
  });
  const credit = {
    title: 'Rain 2.wav',
    author: 'recordist2',
    license: 'CC BY 4.0 (http://creativecommons.org/licenses/by/4.0/)',
    url: `${api.origin}/s/2/`,
  };
  expect((await app.call('packs.get', { packId })).samples).toMatchObject([
    { name: 'Rain 2', credit },
  ]);
});

test('the key follows neither a redirect nor a new URL, and is in one file only', async () => {
  const { app, api, search } = await withFreesound();
  const other = await feedServer();
  const location = other.route('/apiv2/search/', staticRoute('{"count": 0, "results": []}'));
  api.route('/apiv2/search/', (_, response) => response.writeHead(302, { location }).end());
  await search();
  await app.call('settings.update', { freesound_url: other.origin });
  await expect(search()).rejects.toThrow('Enter your Freesound key');
  expect(other.requestsFor('/apiv2/search/').map(({ headers }) => headers.authorization)).toEqual([
    undefined,
  ]);
  const holdsKey = (name: string) =>
    readFileSync(path.join(app.home, name)).includes(FREESOUND_KEY);
  expect(filesIn(app.home).filter(holdsKey)).toEqual(['secrets.json']);
});

test('a wrong key, a wrong answer and a used-up quota are explained', async () => {
  const { app, api, search } = await withFreesound();
  await expect(app.call('freesound.setKey', { key: 'a\r\nb: c' })).rejects.toThrow(
    'letters and digits',
  );
  await app.call('freesound.setKey', { key: 'wrong' });
  await expect(search()).rejects.toThrow('does not accept your key');
  api.route('/apiv2/search/', staticRoute('<html>'));
  await expect(search()).rejects.toThrow('not a list of sounds');
  api.route('/apiv2/search/', (_, response) =>
    response.writeHead(429, { 'retry-after': '40' }).end(),
  );
  await expect(search()).rejects.toThrow('2,000 times a day. Try again in 40 s.');
});
