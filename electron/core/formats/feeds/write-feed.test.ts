import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createChannel, createItem } from '#shared/feed/empty.ts';
import { UPDATE_PERIODS } from '#shared/feed/model.ts';
import { CHANNEL_TAGS, ITEM_TAGS } from '#shared/feed/podcast-tags.ts';
import { item, read, rss } from '#testing/feeds.ts';
import { seeded } from '#testing/properties.ts';
import { convertFeeds } from './convert-feeds.ts';
import { writeFeed } from './write-feed.ts';

const write = (feed, options = {}) =>
  writeFeed(feed, { format: 'rss2.0', encoding: 'UTF-8', timeZone: 'UTC', ...options });
const withoutLines = (value) =>
  JSON.parse(
    JSON.stringify(value, (key, each) =>
      ['line', 'format', 'diagnostics', 'codes'].includes(key) ? undefined : each,
    ),
  );

const piece = fc.constantFrom(
  'a',
  'É',
  '日本',
  '😀',
  ']]>',
  '&',
  '&amp;',
  '<',
  '>',
  '"',
  "'",
  '007',
  '<!--',
  'x y',
);
const line = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join('|'));
const text = fc
  .tuple(line, fc.constantFrom('', '\n\t', '\r\n', '  '), line)
  .map((parts) => parts.join(''));
const url = fc.nat(999).map((n) => `https://example.org/é${n}?a=1&b=2`);
const time = fc
  .integer({ min: 0, max: 4e9 })
  .map((seconds) => new Date(seconds * 1000).toISOString());
const count = fc.nat(9999);
const seconds = fc.integer({ min: 1, max: 4e8 }).map((milliseconds) => milliseconds / 1000);
const few = (each) => fc.array(each, { maxLength: 2 });
const maybe = (each) => fc.option(each, { freq: 3 });
const contact = (withUrl) =>
  fc.record({
    name: line,
    email: maybe(fc.constant('desk@example.org')),
    url: withUrl ? maybe(url) : fc.constant(null),
  });

const VALUES = {
  text,
  url,
  seconds,
  integer: count,
  word: fc.constantFrom('a', 'b-c'),
  number: fc.constantFrom(0, 41.5, 1.2e-7),
  trueFalse: fc.boolean(),
  yesNo: fc.boolean(),
  isoDate: time,
  mailDate: time,
};
const tagsOf = (specs) =>
  Object.fromEntries(
    Object.entries(specs).map(([field, spec]) => [
      field,
      spec.many ? fc.array(tagOf(spec), { minLength: 1, maxLength: 2 }) : tagOf(spec),
    ]),
  );
const optional = (fields) => fc.record(fields, { requiredKeys: [] });
function tagOf({ value, attributes = {}, children = {} }) {
  const kinds = { ...attributes, ...(value && { value }) };
  return optional({
    ...Object.fromEntries(Object.entries(kinds).map(([name, kind]) => [name, VALUES[kind]])),
    ...tagsOf(children),
  });
}

const own = { namespace: 'https://example.org/own', prefix: 'own' };
// What another field would stand in for on reading, and what Atom requires, is always given.
const details = {
  guid: line,
  title: line,
  link: url,
  summary: maybe(line),
  description: fc.oneof(
    text,
    text.map((each) => `<p>${each}</p>`),
  ),
  language: maybe(fc.constant('pt-BR')),
  imageUrl: url,
  author: maybe(contact(true)),
  contributors: few(contact(true)),
  publisher: maybe(contact(false)),
  editor: maybe(contact(false)),
  webmaster: maybe(contact(false)),
  license: fc.oneof(line, fc.constant('https://creativecommons.org/licenses/by/4.0/')),
  copyright: maybe(line),
  paymentUrl: url,
  generator: maybe(line),
  related: few(fc.record({ url, title: maybe(text), type: maybe(line) })),
  categories: fc
    .tuple(few(fc.array(line, { minLength: 1, maxLength: 2 })), few(fc.tuple(line, maybe(url))))
    .map(([itunes, plain]) => [
      ...itunes.map((path) => ({ path, scheme: 'itunes' })),
      ...plain.map(([name, scheme]) => ({ path: [name], scheme })),
    ]),
  keywords: fc.uniqueArray(line, { maxLength: 2 }),
  publishedAt: time,
  updatedAt: time,
  explicit: maybe(fc.boolean()),
  blocked: maybe(fc.boolean()),
  extensions: few(
    text.map((value) => ({
      ...own,
      name: 'tide',
      attributes: [{ ...own, name: 'unit', value }],
      children: [value, { ...own, name: 'in', attributes: [], children: [] }],
    })),
  ),
};
const items = fc
  .record({
    ...details,
    enclosures: fc.uniqueArray(
      fc.record({ url, type: fc.constant('audio/mpeg'), length: maybe(count.map((n) => n + 1)) }),
      { maxLength: 3, selector: (each) => each.url },
    ),
    durationSeconds: maybe(seconds),
    season: count,
    number: count,
    episodeType: maybe(fc.constant('bonus')),
    commentsUrl: maybe(url),
    chapters: few(
      fc.record({
        startSeconds: seconds,
        title: maybe(text),
        url: maybe(url),
        imageUrl: maybe(url),
      }),
    ),
    podcast: optional(tagsOf(ITEM_TAGS)),
  })
  .map(createItem);
const feeds = fc
  .record({
    ...details,
    selfUrl: maybe(url),
    hubs: few(url),
    paging: fc.record({
      next: maybe(url),
      previous: maybe(url),
      first: maybe(url),
      last: maybe(url),
    }),
    newFeedUrl: maybe(url),
    docs: maybe(url),
    owner: maybe(contact(false)),
    order: maybe(fc.constant('serial')),
    complete: maybe(fc.boolean()),
    ttlMinutes: maybe(count),
    skipHours: fc.uniqueArray(fc.nat(23)),
    skipDays: fc.uniqueArray(fc.nat(6)),
    syndication: maybe(
      fc.record({
        period: fc.constantFrom(...UPDATE_PERIODS),
        frequency: count.map((n) => n + 1),
        base: maybe(time),
      }),
    ),
    podcast: optional(tagsOf(CHANNEL_TAGS)),
    liveItems: fc.array(
      fc.tuple(items, time).map(([each, start]) => ({ ...each, status: 'live', start })),
      { maxLength: 1 },
    ),
    items: few(items),
  })
  .map(createChannel);

test.each(['rss2.0', 'atom1.0'])(
  'writing %s and then reading returns the model',
  (format) => {
    const encodings = fc.constantFrom('UTF-8', 'UTF-16', 'ISO-8859-1', 'Shift_JIS', 'US-ASCII');
    const zones = fc.constantFrom('UTC', 'America/St_Johns', 'Asia/Kathmandu');
    fc.assert(
      fc.property(feeds, encodings, zones, (feed, encoding, timeZone) => {
        const back = read(write(feed, { format, encoding, timeZone }).bytes);
        expect(withoutLines(back)).toEqual(withoutLines(feed));
        expect(
          back.diagnostics.filter(
            ({ severity, code }) => severity === 'error' || code === 'nonstandard-date',
          ),
        ).toEqual([]);
      }),
      seeded(150),
    );
  },
  60_000,
);

test('dates are written in the chosen zone, and controls are left out and counted', () => {
  const feed = {
    ...createChannel({ title: 'A\0\x1b]]>B', publishedAt: '2026-07-01T22:30:00.000Z' }),
    items: [],
  };
  const { bytes, droppedCharacters } = write(feed, { timeZone: 'Europe/Oslo' });
  expect(bytes.toString()).toContain('<pubDate>Thu, 02 Jul 2026 00:30:00 +0200</pubDate>');
  expect([read(bytes).title, droppedCharacters]).toEqual(['A]]>B', 2]);
  expect(() => write(feed, { timeZone: 'Mars/Olympus' })).toThrow('not a time zone');
  expect(() => write(feed, { encoding: 'utf-9' })).toThrow('not an encoding');
});

describe('converting', () => {
  const dated = (title, day, guid = title) =>
    item(
      title,
      `<guid>${guid}</guid><pubDate>2026-05-0${day}</pubDate><itunes:duration>60</itunes:duration>`,
    );
  const convert = (documents, options = {}) => {
    const sources = documents.map((xml, at) => ({
      name: `${at}.xml`,
      bytes: Buffer.from(xml),
      url: null,
      contentType: null,
    }));
    const { bytes, warnings } = convertFeeds({
      sources,
      options: { format: 'rss2.0', encoding: 'UTF-8', timeZone: 'UTC', ...options },
    });
    return { ...read(bytes), warnings };
  };
  const FIRST = rss(`<title>Tides</title>${dated('One', 1)}${dated('Three', 3)}`);
  const SECOND = rss(
    `<title>Other</title><language>nb</language><itunes:new-feed-url>https://example.org/x</itunes:new-feed-url>${dated('Three', 3)}${dated('Two', 2, 'One')}${dated('Ad', 4)}`,
  );

  test.each([
    ['rss0.9', 'enclosures (2 episodes)'],
    ['rss0.91', 'enclosures (2 episodes)'],
    ['rss1.0', 'duration (2 episodes)'],
    ['rss2.0', null],
    ['atom0.3', null],
    ['atom1.0', null],
  ])('to %s keeps the items, and says what is lost', (format, loss) => {
    const feed = convert([FIRST], { format });
    expect(feed).toMatchObject({
      format,
      title: 'Tides',
      items: [{ title: 'One' }, { title: 'Three' }],
    });
    expect(feed.warnings).toEqual(loss ? [expect.stringContaining(loss)] : []);
  });

  test('several feeds are merged without repeats, newest first, with the gaps filled', () => {
    const feed = convert([FIRST, SECOND]);
    expect(feed).toMatchObject({ title: 'Tides', language: 'nb', newFeedUrl: null });
    expect(feed.items.map(({ title }) => title)).toEqual(['Ad', 'Three', 'Two', 'One']);
    expect(new Set(feed.items.map(({ guid }) => guid)).size).toBe(4);
  });

  test('a pattern and a limit choose among them', () => {
    expect(convert([FIRST, SECOND], { exclude: '^ad$', limit: 2 }).items).toMatchObject([
      { title: 'Three' },
      { title: 'Two' },
    ]);
    expect(convert([FIRST], { include: 'ne' }).items).toMatchObject([{ title: 'One' }]);
    expect(() => convert([FIRST], { include: '(' })).toThrow('pattern');
    expect(() => convert([FIRST, '<html>'])).toThrow('1.xml: It is a web page');
  });
});
