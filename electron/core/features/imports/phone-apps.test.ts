import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { feedServer, openTestApp, tempFolder, type TestApp } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { readOtherLibrary } from './read-library.ts';

const showOf = (slug: string, ...titles: string[]) => ({
  ...{ slug, title: slug },
  episodes: titles.map((title) => ({ title })),
});
const list = async ({ call }: TestApp, query = {}) => (await call('episodes.list', query)).items;
const queueOf = async (app: TestApp) =>
  (await list(app, { playlistId: QUEUE_ID })).map(({ title }) => title);
const stateOf = async (app: TestApp) =>
  (await list(app))
    .map(({ title, played, positionSeconds, favourite }) =>
      [title, played && 'played', positionSeconds, favourite && 'favourite'].filter(Boolean).join(),
    )
    .sort();

describe('Overcast', () => {
  async function setUp() {
    const [server, app] = [await feedServer(), openTestApp()];
    const tech = server.publish(showOf('tech', 'One', 'Two', 'Three', 'Four'));
    const former = server.publish(showOf('former', 'Heard', 'Unheard'));
    const episode = (file: string, rest: string) =>
      `<outline type="podcast-episode" overcastId="9" url="https://example.org/page" enclosureUrl="${server.origin}/${file}" ${rest}/>`;
    const opml = (
      progress: number,
    ) => `<?xml version="1.0" encoding="utf-8"?><opml version="1.0"><body>
      <outline text="playlists"><outline type="podcast-playlist" title="All" smart="1"/></outline>
      <outline text="feeds">
        <outline type="rss" title="Tech" xmlUrl="${tech}" subscribed="1">
          ${episode('tech/1.mp3?token=old', 'title="One" pubDate="2026-05-01T08:00:00-04:00" played="1" progress="50" userUpdatedDate="2026-05-03T10:00:00-04:00"')}
          ${episode('tech/2.mp3', `progress="${progress}"`)}
          ${episode('tech/3.mp3', 'title="Three" played="0" progress="0"')}
          ${episode('tech/3.mp3', 'title="Three" userRecommendedDate="2026-05-04T10:00:00-04:00"')}
          ${episode('tech/0.mp3', 'title="Left" pubDate="2020-01-01T08:00:00-05:00" played="1"')}
        </outline>
        <outline type="rss" title="Dead" xmlUrl="${server.origin}/dead" subscribed="1">
          ${episode('dead/1.mp3', 'title="Lost" progress="61"')}
        </outline>
        <outline type="rss" title="Former" xmlUrl="${former}">
          ${episode('former/1.mp3', 'title="Heard" played="1"')}
        </outline>
        <outline type="rss" title="Tried" xmlUrl="${server.origin}/tried" subscribed="0"/>
      </outline></body></opml>`;
    const exported = (progress = 819) => ({
      path: writeFileIn(tempFolder(), 'overcast.opml', opml(progress)),
    });
    return { server, app, former, exported };
  }

  test('marks come over, also for a dead feed, for episodes that have left, and for a former show', async () => {
    const { server, app, former, exported } = await setUp();
    expect(await app.call('imports.preview', exported())).toMatchObject({
      kind: 'Overcast',
      feeds: [{ title: 'Tech', tags: [] }, { title: 'Dead' }],
      episodes: { played: 3, started: 2, favourite: 1 },
      unsubscribedShows: 1,
    });
    expect((await app.call('imports.run', exported())).errors).toMatchObject([{ code: 'http' }]);
    const state = ['Four', 'Left,played', 'Lost,61', 'One,played', 'Three,favourite', 'Two,819'];
    expect(await stateOf(app)).toEqual(state);
    expect(app.services.db.column("SELECT played_at FROM episodes WHERE title = 'One'")).toEqual([
      '2026-05-03T14:00:00.000Z',
    ]);
    expect(server.requestsFor('/former/feed.xml')).toEqual([]);

    await app.call('shows.subscribe', { urls: [former] });
    await app.call('imports.run', exported());
    expect(await stateOf(app)).toEqual([...state, 'Heard,played', 'Unheard'].sort());
  });

  test('a newer export moves a position, unless it has been moved here', async () => {
    const { app, exported } = await setUp();
    await app.call('imports.run', exported());
    await app.call('imports.run', exported(900));
    expect(await stateOf(app)).toContain('Two,900');
    app.services.db.run("UPDATE episodes SET position_seconds = 1200 WHERE title = 'Two'");
    await app.call('imports.run', exported(1000));
    expect(await stateOf(app)).toContain('Two,1200');
  });
});

describe('AntennaPod', () => {
  /** The columns that are read, as version 1.3 had them and as later versions added them. */
  function exportOf(origin: string, isCurrent: boolean) {
    const file = path.join(tempFolder(), 'AntennaPodBackup-2026-06-01.db');
    const db = new Sqlite(file);
    const day = (number: number) => Date.UTC(2026, 4, number, 12);
    db.exec(`
      CREATE TABLE Feeds (id INTEGER PRIMARY KEY, title TEXT, download_url TEXT, username TEXT, password TEXT);
      CREATE TABLE FeedItems (id INTEGER PRIMARY KEY, feed INTEGER, title TEXT, item_identifier TEXT, pubDate INTEGER, read INTEGER);
      CREATE TABLE FeedMedia (id INTEGER PRIMARY KEY, feeditem INTEGER, download_url TEXT, position INTEGER, duration INTEGER, playback_completion_date INTEGER);
      CREATE TABLE Queue (id INTEGER PRIMARY KEY, feeditem INTEGER, feed INTEGER);
      INSERT INTO Feeds (title, download_url) VALUES ('Tech', '${origin}/tech/feed.xml'), ('Dead', '${origin}/dead');
      INSERT INTO FeedItems VALUES (1, 1, 'One', 'tech-1', ${day(1)}, 1), (2, 1, 'Old title', 'tech-2', ${day(2)}, 0),
        (3, 1, 'Three', 'tech-3', ${day(3)}, -1), (4, 1, 'Left', 'left', ${day(-90)}, 1), (5, 2, 'Lost', NULL, 0, 0),
        (6, 1, 'No audio', 'post', ${day(4)}, 1);
      INSERT INTO FeedMedia SELECT 10 - id, id, '${origin}/old/' || id || '.mp3', 0, 1800000, 0 FROM FeedItems WHERE id < 6;
      UPDATE FeedMedia SET position = 61500 WHERE feeditem IN (1, 2);
      INSERT INTO Queue VALUES (2, 2, 1), (0, 3, 1), (1, 5, 2), (3, 99, 1);`);
    if (isCurrent)
      db.exec(`
        CREATE TABLE Favorites (id INTEGER PRIMARY KEY, feeditem INTEGER, feed INTEGER);
        ALTER TABLE Feeds ADD keep_updated INTEGER DEFAULT 1;
        ALTER TABLE Feeds ADD tags TEXT;
        ALTER TABLE Feeds ADD state INTEGER DEFAULT 0;
        INSERT INTO Favorites VALUES (1, 4, 1);
        UPDATE Feeds SET keep_updated = 0, tags = '#root\x1eWork\x1eNews' WHERE id = 1;
        INSERT INTO Feeds (title, download_url, state) VALUES ('Previewed', '${origin}/previewed', 1),
          ('Audiobooks', 'antennapod_local:content://books', 0);
        PRAGMA journal_mode = WAL;`);
    db.close();
    return file;
  }

  test.each([
    ['an old', false],
    ['the current', true],
  ])('an export of %s version comes over once, and is not changed', async (_name, isCurrent) => {
    const [server, app] = [await feedServer(), openTestApp()];
    server.publish(showOf('tech', 'One', 'Two', 'Three'));
    const file = exportOf(server.origin, isCurrent);
    const bytes = readFileSync(file);

    expect(await app.call('imports.run', { path: file })).toMatchObject({
      kind: 'AntennaPod',
      feeds: [{ title: 'Tech', tags: isCurrent ? ['Work', 'News'] : [] }, { title: 'Dead' }],
      episodes: { played: 2, started: 1, queued: 3, favourite: Number(isCurrent) },
      warnings: isCurrent ? [expect.stringContaining('folder on the phone')] : [],
      errors: [{ url: `${server.origin}/dead` }],
    });
    const left = isCurrent ? 'Left,played,favourite' : 'Left,played';
    expect(await stateOf(app)).toEqual([left, 'Lost', 'One,played', 'Three', 'Two,61.5']);
    expect(await queueOf(app)).toEqual(['Three', 'Lost', 'Two']);

    const id = async (title: string) => (await list(app)).find((each) => each.title === title)!.id;
    await app.call('playlists.remove', { playlistId: QUEUE_ID, episodeIds: [await id('Lost')] });
    await app.call('episodes.change', { episodeIds: [await id('One')], change: 'unplayed' });
    const before = await list(app);
    await app.call('imports.run', { path: file });
    expect(await list(app)).toEqual(before);
    expect(await queueOf(app)).toEqual(['Three', 'Two']);
    expect(filesIn(path.dirname(file))).toEqual([path.basename(file)]);
    expect(readFileSync(file).equals(bytes)).toBe(true);
  });

  const real = () => readFileSync(exportOf('https://example.org', false));
  const other = (sql: string) => new Sqlite(':memory:').exec(sql).serialize();
  const backup = () =>
    other('CREATE TABLE library (id); CREATE TABLE shows (id); CREATE TABLE episodes (id)');

  test.each([
    ['damaged or cut short', () => real().subarray(0, 9000)],
    ['damaged or cut short', () => real().fill(0xff, 8192, 8300)],
    ['not of AntennaPod or gPodder', () => other('CREATE TABLE Feeds (id)')],
    ['an archive', () => gzipSync('<opml/>')],
    ['a Podferry backup', backup],
    ['a Podferry backup', () => gzipSync(backup())],
  ])('a file that is %s is refused', async (cause, bytes) => {
    const source = writeFileIn(tempFolder(), 'export.db', bytes());
    await expect(readOtherLibrary({ source })).rejects.toThrow(cause);
  });
});
