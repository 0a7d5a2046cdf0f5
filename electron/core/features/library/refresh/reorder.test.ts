import path from 'node:path';
import { expect, test } from 'vitest';
import { feedServer, openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn } from '#testing/folders.ts';
import { hoursIn, publishItems, type Item } from '#testing/ordered-shows.ts';
import { Database } from '../../../platform/db/database.ts';
import { episodeOrder } from '../../../platform/db/migrations/018-episode-order.ts';
import { MIGRATIONS } from '../../../platform/db/migrations/index.ts';

const date = hoursIn(0);
const titled = (...titles: string[]) => titles.map((title) => ({ title }));
const titlesOf = (items: readonly Item[]) => items.map(({ title }) => title);

async function subscribed(items: readonly Item[], options = {}) {
  const server = await feedServer();
  const { call } = openTestApp();
  await call('shows.subscribe', { urls: [publishItems(server, items, options)] });
  const order = async () => titlesOf((await call('episodes.list', { sort: 'oldest' })).items);
  return { server, call, order };
}

const FEEDS: Record<string, Item[]> = {
  'numbers and no dates': ['C', 'B', 'A'].map((title, at) => ({ title, number: at + 1 })),
  'one timestamp': ['part 1', 'Part 2', 'part 10'].map((title) => ({ title, date })),
  'one timestamp, and numbers': ['C', 'B', 'A'].map((title, at) => ({ title, date, number: at })),
  'two seasons': [
    { title: 'C', season: 1, number: 1 },
    { title: 'B', season: 1, number: 2 },
    { title: 'A', season: 2, number: 1 },
  ],
  'titles that count': titled('Chapter 2: Z', 'Chapter 9: Y', 'Chapter 10: X'),
  'one date missing': [
    { title: 'C', number: 1, date },
    { title: 'B', number: 2 },
    { title: 'A', number: 3, date: hoursIn(5) },
  ],
  'one number missing': [
    { title: 'part 1', number: 1, date },
    { title: 'part 2', date },
    { title: 'part 3', number: 3, date },
  ],
};

test.each(Object.keys(FEEDS))(
  '%s: the order is the same however the feed lists it',
  async (name) => {
    const [a, b, c] = FEEDS[name]!;
    for (const listed of [
      [a, b, c],
      [c, b, a],
      [b, c, a],
      [c, a, b],
    ]) {
      const { order } = await subscribed(listed);
      expect(await order()).toEqual(titlesOf([a, b, c]));
    }
  },
);

test("with nothing else to go by, the feed's own order counts", async () => {
  const story = titled('Prologue', 'Chapter 1', 'Chapter 2', 'Afterword');
  const plain = titled('Moon', 'Sun', 'Earth');
  for (const [listed, options, expected] of [
    [story, {}, story],
    [story.toReversed(), { serial: true }, story],
    [plain, { serial: true }, plain],
    [plain.toReversed(), {}, plain],
  ] as const)
    expect(await (await subscribed(listed, options)).order()).toEqual(titlesOf(expected));
});

test('undated episodes keep their places as others leave the feed, join it, or come from an older page', async () => {
  const { server, call, order } = await subscribed(titled('Sun', 'Moon', 'Venus'));
  const next = publishItems(server, titled('Mars', 'Pluto'), { slug: 'older' });
  publishItems(server, titled('Io', 'Sun', 'Earth', 'Moon'), { next });
  await call('shows.refresh', {});
  const [{ id }] = await call('shows.list', {});
  await call('shows.loadOlder', { showId: id });
  expect(await order()).toEqual(['Pluto', 'Mars', 'Venus', 'Moon', 'Earth', 'Sun', 'Io']);
});

test('"newest" and "oldest" go by that order, also for an episode that was added late', async () => {
  const parts = [1, 2, 3].map((number) => ({ title: `Part ${number}`, number }));
  const { server, call } = await subscribed(parts.slice(1));
  publishItems(server, parts);
  await call('shows.refresh', {});
  await call('downloads.fetch', { choice: 1 });
  expect(titlesOf((await call('episodes.list', { filter: 'downloaded' })).items)).toEqual([
    'Part 3',
  ]);

  const [show] = await call('shows.list', {});
  for (const [rules, pinned, expected] of [
    [{ perShow: 1, pick: 'oldest' }, false, ['Part 1']],
    [{ perShow: 2, pick: 'newest' }, false, ['Part 2', 'Part 3']],
    [{ tags: ['none'] }, true, ['Part 3']],
  ] as const) {
    const { id } = await call('devices.addFolder', { path: tempFolder() });
    await call('devices.update', { deviceId: id, rules });
    if (pinned) await call('devices.pin', { deviceId: id, showIds: [show.id], latest: 1 });
    const { actions } = await call('sync.plan', { device: { id } });
    expect(actions.map((action) => path.parse(action.path).name)).toEqual(expected);
  }
});

test("a released library is put in order when it is opened, and learns the publisher's time zone", async () => {
  const server = await feedServer();
  const late = 'Fri, 01 May 2026 22:30:00 -0700';
  const parts = ['Part 10', 'Part 2', 'Part 1'].map((title) => ({ title, date: late }));
  const home = tempFolder();
  const released = MIGRATIONS.slice(0, MIGRATIONS.indexOf(episodeOrder));
  const db = new Database(path.join(home, 'library.db'), released);
  const url = publishItems(server, parts);
  const { headers } = await fetch(url);
  db.run(
    "INSERT INTO shows (id, url, title, folder, etag) VALUES ('s', ?, 'Tides', 'Tides', ?)",
    url,
    headers.get('etag'),
  );
  for (const [at, { title }] of parts.entries()) {
    db.run(
      `INSERT INTO episodes (id, show_id, position, title, guid, published_at)
       VALUES (@title, 's', @position, @title, @title, '2026-05-02T05:30:00.000Z')`,
      { title, position: at + 1 },
    );
  }
  db.close();

  const { call } = openTestApp({ home });
  expect(titlesOf((await call('episodes.list', {})).items)).toEqual(titlesOf(parts));
  await call('shows.refresh', {});
  await call('downloads.fetch', { choice: 1 });
  const filename_template = '{index} {date} {local_date} {local_date:%H.%M %z}';
  await call('profiles.save', { profile: { name: 'Local', filename_template } });
  const device = tempFolder();
  await call('sync.apply', { device: { path: device }, profile: 'Local' });
  expect(filesIn(device)).toEqual(['Podcasts/1 2026-05-02 2026-05-01 22.30 -0700.mp3']);
});
