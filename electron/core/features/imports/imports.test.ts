import { mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { contentsOf, TECH_SHOW } from '#testing/stocked-library.ts';
import { readOtherLibrary } from './read-library.ts';

const stateOf = async (call) =>
  Object.fromEntries(
    (await call('episodes.list', {})).items.map(
      ({ title, played, positionSeconds, favourite, file }) => [
        title,
        [played && 'played', positionSeconds, favourite && 'favourite', file && 'file']
          .filter(Boolean)
          .join(),
      ],
    ),
  );

describe('OPML', () => {
  const SLOPPY = `<?xml version="1.0"?>\n<OPML><body><outline text="feeds">
    <outline text="Café"><outline text="News">
      <outline TITLE="A & B" text="A long description" XMLURL="https://example.org/a?x=1&y=2" category="/Daily, Short">
      <outline type="rss" url="feed://example.org/b"/>
    </outline></outline></outline>
    <outline text="Again" xmlUrl=" https://EXAMPLE.org/a?x=1&amp;y=2 " category="Twice"/>
    <outline text="A page" type="link" url="https://example.org/page"/>
    <outline text="Odd" xmlUrl="file:///etc/passwd"/></outline></body></OPML>`;

  test.each([
    ['as it is', Buffer.from(SLOPPY)],
    ['in UTF-16 with CRLF', iconv.encode(SLOPPY.replaceAll('\n', '\r\n'), 'utf-16')],
    ['in Windows-1252', iconv.encode(SLOPPY, 'windows-1252')],
  ])(
    'a sloppy, nested file %s gives each URL once, with its folders as tags',
    async (_name, bytes) => {
      const { shows, warnings } = await readOtherLibrary({
        source: writeFileIn(tempFolder(), 'a.opml', bytes),
      });
      expect(shows).toMatchObject([
        {
          url: 'https://example.org/a?x=1&y=2',
          title: 'A & B',
          tags: ['Café', 'News', 'Daily', 'Short', 'Twice'],
        },
        { url: 'http://example.org/b', title: null, tags: ['Café', 'News'] },
      ]);
      expect(warnings).toEqual([expect.stringContaining('not an http or https URL')]);
    },
  );

  test.each([
    ['', 'empty'],
    ['<html>', 'a web page'],
    ['<rss><channel/></rss>', 'a feed'],
    ['{}', 'holds no'],
  ])('%j is refused', async (text, cause) => {
    await expect(
      readOtherLibrary({ source: writeFileIn(tempFolder(), 'a.opml', text) }),
    ).rejects.toThrow(cause);
  });

  test('a preview fetches and writes nothing; one dead feed stops nothing; an export can be imported again', async () => {
    const [server, first, second] = [await feedServer(), openTestApp(), openTestApp()];
    const url = server.publish({ title: 'true <&> "Tech"', episodes: [{ title: 'One' }] });
    const file = writeFileIn(
      tempFolder(),
      'a.opml',
      `<opml><body><outline xmlUrl="${server.origin}/dead"/><outline text="A, B"><outline xmlUrl="${url.replace('//', '//me:s3cret@')}"/></outline></body></opml>`,
    );
    expect((await first.call('imports.preview', { path: file })).feeds[1].url).toBe(url);
    expect([server.requestsFor('/show/feed.xml'), filesIn(first.home)]).toEqual([[], []]);

    expect((await first.call('imports.run', { path: file })).errors).toMatchObject([
      { url: `${server.origin}/dead`, code: 'http' },
    ]);
    await first.call('imports.exportOpml', { out: file });
    expect(readFileSync(file, 'utf8')).not.toContain('s3cret');
    expect((await second.call('imports.run', { path: file })).feeds).toEqual([
      { url, title: 'true <&> "Tech"', tags: ['A, B'], subscribed: true },
    ]);
    expect(await second.call('shows.list', {})).toMatchObject([{ tags: ['A, B'] }]);
  });
});

test('a gPodder folder is imported with marks, positions and files, also for a dead feed, and is not changed', async () => {
  const [server, home, { call }] = [await feedServer(), tempFolder(), openTestApp()];
  const db = new Sqlite(path.join(home, 'Database'));
  db.exec(`CREATE TABLE podcast (id, title, url, download_folder, section, pause_subscription);
    CREATE TABLE episode (podcast_id, title, guid, url, published, state, is_new, archive, download_filename, total_time, current_position)`);
  const addShow = db.prepare('INSERT INTO podcast VALUES (?, ?, ?, ?, ?, ?)');
  addShow.run(1, 'Tech', server.publish(TECH_SHOW), 'Tech', 'Work', 1);
  addShow.run(2, 'Gone', `${server.origin}/gone`, 'Gone', 'audio', 0);
  const add = (show, title, guid, day, ...rest) =>
    db
      .prepare('INSERT INTO episode VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 1800, ?)')
      .run(
        show,
        title,
        guid,
        `${server.origin}/old/${title}.mp3`,
        Date.UTC(2026, 4, day, 12) / 1000,
        ...rest,
      );
  add(1, 'Hello', 'show-1', 1, 1, 0, 1, 'Hello.mp3', 1795);
  add(1, 'Go', 'show-2', 2, 1, 0, 0, '../../Database', 600);
  add(1, 'Rust', 'show-3', 3, 2, 1, 0, null, 0);
  add(2, 'Last words', 'x', 1, 1, 1, 0, 'last.mp3', 0);
  db.close();
  writeFileIn(home, 'Downloads/Tech/Hello.mp3', mp3('hello'));
  writeFileIn(home, 'Downloads/Gone/last.mp3', mp3('last'));
  const before = contentsOf(home);

  expect(await call('imports.run', { path: home })).toMatchObject({
    copiedFiles: 2,
    errors: [{ code: 'http' }],
    warnings: [expect.stringContaining('1 download')],
  });
  expect(await stateOf(call)).toEqual({
    Hello: 'played,favourite,file',
    Go: '600',
    Rust: '',
    'Last words': 'file',
  });
  expect(await call('shows.list', {})).toMatchObject([
    { title: 'Gone', tags: [], error: expect.stringContaining('404') },
    { tags: ['Work'], paused: true },
  ]);
  expect((await call('downloads.fetch', {})).downloaded).toBe(0);

  const hello = (await call('episodes.list', { search: 'Hello' })).items[0];
  await call('episodes.mark', { episodeIds: [hello.id], played: false });
  expect((await call('imports.run', { path: path.join(home, 'Database') })).copiedFiles).toBe(0);
  expect(await stateOf(call)).toEqual({
    Hello: 'favourite,file',
    Go: '600',
    Rust: '',
    'Last words': 'file',
  });
  expect([readFileSync(hello.file), contentsOf(home)]).toEqual([mp3('hello'), before]);
});

test.each(['.config/podcast-tui', '.local/share/podcast-tui', '.config/podcast-tui/config.json'])(
  'Podcast TUI is imported from %s, with its profiles',
  async (given) => {
    const [server, user, { call }] = [await feedServer(), tempFolder(), openTestApp()];
    const put = (name, value) =>
      writeFileIn(user, `.local/share/podcast-tui/${name}.json`, JSON.stringify(value));
    const episode = (n, others) => ({
      audio_url: `${server.origin}/show/${n}.mp3`,
      guid: `show-${n}`,
      published: `2026-05-0${n}T12:00:00Z`,
      ...others,
    });
    put('podcasts/p', {
      id: 'p',
      url: server.publish(TECH_SHOW),
      title: 'Tech',
      tags: ['work'],
      episodes: [],
    });
    put(
      'episodes/p/1',
      episode(1, {
        title: 'Hello',
        status: 'Played',
        local_path: writeFileIn(user, 'audio/1.mp3', mp3('1')),
      }),
    );
    put(
      'episodes/p/2',
      episode(2, {
        title: 'Go',
        status: 'Downloaded',
        local_path: '/nowhere.mp3',
        last_played_position: 90,
        favorited: true,
      }),
    );
    writeFileIn(user, '.local/share/podcast-tui/episodes/p/3.json', '{"audio_url":');
    mkdirSync(path.join(user, '.local/share/podcast-tui/Playlists'));
    const profiles = [
      { name: 'Mine', filename_template: '{title}' },
      { name: 'Bad', filename_template: '{nope}' },
    ];
    writeFileIn(
      user,
      '.config/podcast-tui/config.json',
      JSON.stringify({ device_profiles: profiles, active_device_profile: 'Mine' }),
    );

    const { errors, warnings } = await call('imports.run', { path: path.join(user, given) });
    expect([errors, warnings]).toEqual([
      [],
      [expect.stringContaining('3.json'), expect.stringContaining('"Bad"')],
    ]);
    expect(await stateOf(call)).toEqual({ Hello: 'played,file', Go: '90,favourite', Rust: '' });
    expect((await call('profiles.list', {})).active).toBe('Mine');
  },
);
