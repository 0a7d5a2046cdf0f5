import { expect, test } from 'vitest';
import { item, rss } from '#testing/feeds.ts';
import { inspectFeed } from './inspect-feed.ts';

const episode = (title) =>
  item(title, `<guid>${title}</guid><pubDate>Fri, 01 May 2026 12:00:00 GMT</pubDate>`);
const SOUND =
  rss(`<title>Tides</title><description>Sea</description><link>https://example.org</link>
  <language>en</language><itunes:author>Desk</itunes:author><itunes:image href="https://example.org/c.jpg"/>
  <atom:link rel="self" href="https://example.org/feed"/>
  ${episode('One')}
  ${episode('Two')}`);

const inspect = (xml) => inspectFeed({ bytes: Buffer.from(xml), url: null, contentType: null });

test('a valid feed has no findings', () => expect(inspect(SOUND).diagnostics).toEqual([]));

test.each([
  ['error missing-title 1', '<title>Tides</title>', ''],
  ['warning missing-art 1', /<itunes:image.*?>/, ''],
  ['warning missing-language 1', '<language>en</language>', ''],
  ['warning invalid-language 1', '>en<', '>English (UK)<'],
  ['warning missing-author 1', /<itunes:author>.*?author>/, ''],
  ['warning missing-self-link 1', /<atom:link.*?>/, ''],
  ['warning invalid-podcast-guid 1', '<link>', '<podcast:guid>x</podcast:guid><link>'],
  ['warning incomplete-tag 1', '<link>', '<podcast:funding>Give</podcast:funding><link>'],
  ['warning wrong-namespace 1', 'dtds/podcast', 'DTDs/Podcast'],
  ['warning missing-guid 5', '<guid>Two</guid>', ''],
  ['error repeated-guid 5', '<guid>Two', '<guid>One'],
  ['warning repeated-enclosure 5', 'Two.mp3', 'One.mp3'],
  ['error invalid-enclosure 5', 'https://example.org/Two', 'ftp://example.org/Two'],
  ['warning incomplete-enclosure 4', 'length="5000"', 'length="0"'],
  ['warning missing-enclosure 4', /<enclosure.*?>/, ''],
  ['warning nonstandard-date 4', 'Fri, 01 May 2026', '1 Mai 2026'],
  ['warning future-date 4', '2026', '2926'],
  [
    'warning script-in-notes 4',
    '<guid>',
    '<description>&lt;img src=x onerror=go()></description><guid>',
  ],
])('finds %s', (expected, from, to) => {
  const { diagnostics } = inspect(SOUND.replace(from, to));
  expect(diagnostics.map(({ severity, code, line }) => `${severity} ${code} ${line}`)).toEqual([
    expected,
  ]);
  expect(diagnostics[0].fix).toMatch(/\w+.*\.$/);
});

test('episodes come in document order with their repeats, and a repeated error is summarised', () => {
  const { episodes, diagnostics } = inspect(
    rss(`<item><title>News</title></item>${item('One').repeat(40)}`),
  );
  expect(episodes).toHaveLength(40);
  expect(episodes[0]).toEqual({
    guid: null,
    title: 'One',
    publishedAt: null,
    enclosureUrl: 'https://example.org/One.mp3',
    durationSeconds: null,
  });
  const missing = diagnostics.filter(({ code }) => code === 'missing-guid');
  expect([missing.length, missing.at(-1).message]).toEqual([26, 'There are 16 more of this kind.']);
});

test('a prefix that is not declared is one problem, however many elements use it', () => {
  const xml = '<rss><channel><podcast:guid/><item><podcast:season/></item></channel></rss>';
  const { diagnostics } = inspectFeed({ bytes: Buffer.from(xml), url: null, contentType: null });
  expect(diagnostics.filter(({ code }) => code === 'undeclared-prefix')).toHaveLength(1);
});
