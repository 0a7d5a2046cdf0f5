import { expect, test } from 'vitest';
import { feedServer, openTestApp } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { item, rss } from '#testing/feeds.ts';

async function libraryOf(channel) {
  const [server, { call }] = [await feedServer(), openTestApp()];
  server.route('/feed.xml', staticRoute(rss(`<title>Show</title>${channel}`)));
  await call('shows.subscribe', { urls: [`${server.origin}/feed.xml`] });
  const found = async (search, more = {}) =>
    (await call('episodes.list', { search, ...more })).items.map(({ title }) => title);
  return { call, found };
}

test('case, accents and width make no difference, in any script', async () => {
  const typed = {
    Straße: 'STRASSE',
    Søren: 'soren',
    Łódź: 'lodz',
    Ελλάδα: 'ελλαδα',
    Ёлка: 'елка',
    İstanbul: 'istan',
    ＮＨＫニュース: 'nhk ﾆｭｰｽ',
    東京の天気: '天気',
    한국어공부: '공부',
    ภาษาไทย: 'ไทย',
    مُحَمَّد: 'محمد',
    'Acme™': 'acme',
  };
  const { found } = await libraryOf(
    Object.keys(typed)
      .map((title) => item(title))
      .join(''),
  );
  for (const [title, search] of Object.entries(typed)) expect(await found(search)).toEqual([title]);
  for (const search of ['＂', 'a＂b', 'title: x', 'NEAR(', '\ud800 x', 'x\0y', '*', 'ﾞ'])
    expect(await found(search, { most: 1 })).toEqual([]);
});

test('people are found, of an episode and of a show', async () => {
  const person = (name) => `<podcast:person>${name}</podcast:person>`;
  const { call, found } = await libraryOf(
    person('Zoë Host') + item('One', person('Renée Guest')) + item('Two'),
  );
  expect(await found('renee')).toEqual(['One']);
  expect(await call('shows.matching', { search: 'zoe' })).toHaveLength(1);
  expect(await call('shows.matching', { search: 'renee' })).toEqual([]);
});

test('a search that is cut short keeps the titles', async () => {
  const notes = '<description>tides</description>';
  const { found } = await libraryOf(item('C', notes) + item('B', notes) + item('Tides'));
  expect(await found('tide', { most: 2 })).toEqual(['C', 'Tides']);
  expect(await found('tide')).toHaveLength(3);
});

test('short prefixes are found in titles, and longer ones in the notes too', async () => {
  const { found } = await libraryOf(
    item('Lighthouses') + item('Other', '<description>On lighters, and a lid</description>'),
  );
  for (const search of ['li', 'lig']) expect(await found(search)).toEqual(['Lighthouses']);
  expect((await found('ligh', { most: 10 })).sort()).toEqual(['Lighthouses', 'Other']);
  expect(await found('lid')).toEqual(['Other']);
});

test('a page says how many episodes each filter has in all', async () => {
  const { call } = await libraryOf(['A', 'B', 'C', 'D', 'E'].map((title) => item(title)).join(''));
  await call('episodes.mark', {
    episodeIds: (await call('episodes.ids', {})).slice(0, 2),
    played: true,
  });
  const totals = ['all', 'played', 'unplayed'].map(
    async (filter) => (await call('episodes.list', { filter, limit: 1 })).total,
  );
  expect(await Promise.all(totals)).toEqual([5, 2, 3]);
});
