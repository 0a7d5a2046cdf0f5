import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { awkwardText, nameFault, seeded } from '#testing/properties.ts';
import { parseProfile } from '../devices/profile.ts';
import { createNamer } from './device-path.ts';

const RUST = {
  id: '0b0c2d1e-0000-4000-8000-000000abc123',
  podcast: 'My Tech Podcast',
  title: 'Episode about Rust',
  author: 'The Workshop',
  number: 7,
  season: 2,
  index: 41,
  publishedAt: '2026-05-01T23:30:00.000Z',
  extension: 'mp3',
};

function nameOf(template, facts = {}, rules = {}, attempt = 0) {
  const profile = parseProfile({ name: 'Test', filename_template: template, ...rules });
  return createNamer(profile)({ ...RUST, ...facts })(attempt);
}

const fileFor = (title, rules = {}) =>
  nameOf('{title}.{ext}', { title }, rules).replace('Podcasts/', '');

describe('tokens', () => {
  test.each([
    ['{podcast_short}/{track:03} - {title}.{ext}', 'My Tech Podcast/007 - Episode about Rust.mp3'],
    ['{podcast} - {title}.{ext}', 'My Tech Podcast - Episode about Rust.mp3'],
    ['{podcast}/{date:%Y-%m}/{title}.{ext}', 'My Tech Podcast/2026-05/Episode about Rust.mp3'],
    ['{date} {episode_number}.{ext}', '2026-05-01 7.mp3'],
    ['{author}/S{season:02}E{track:02} {index:04}.{ext}', 'The Workshop/S02E07 0041.mp3'],
    ['{date:%d/%m %H:%M}.{ext}', '01-05 23-30.mp3'],
    ['{ext}/{title}', 'mp3/Episode about Rust.mp3'],
    ['/{podcast}//{title}.{ext}', 'My Tech Podcast/Episode about Rust.mp3'],
  ])('%s', (template, expected) => expect(nameOf(template)).toBe(`Podcasts/${expected}`));

  test("an extension in the template is replaced by the file's own", () => {
    expect(nameOf('{title}.mp3', { extension: 'm4a' })).toBe('Podcasts/Episode about Rust.m4a');
  });

  test('the short title is 30 characters, not bytes', () => {
    expect(nameOf('{podcast_short}', { podcast: 'é'.repeat(31) })).toBe(
      `Podcasts/${'é'.repeat(30)}.mp3`,
    );
  });

  test('a fractional number pads its whole part', () => {
    expect(nameOf('{track:03}', { number: 41.5 })).toBe('Podcasts/041.5.mp3');
  });

  test('a value makes no folder, and is not read as a template', () => {
    const facts = { podcast: '../AC/DC', title: "{ext} $& $' \\x" };
    expect(nameOf('{podcast}/{title}.{ext}', facts)).toBe("Podcasts/-AC-DC/{ext} $& $' -x.mp3");
  });
});

test.each([
  ['{track:03} - {title}.{ext}', 'Rust.mp3'],
  ['{title} - {track}.{ext}', 'Rust.mp3'],
  ['{podcast} - {track} - {title}.{ext}', 'Show - Rust.mp3'],
  ['{podcast} - {season}.{track} {date} - {title}.{ext}', 'Show - Rust.mp3'],
  ['{date}_{track}_{title}.{ext}', 'Rust.mp3'],
  ['{track}. {title} ({date}).{ext}', 'Rust.mp3'],
  ['{podcast} [{date}] {title}.{ext}', 'Show Rust.mp3'],
  ['{podcast} #{track} {title}.{ext}', 'Show Rust.mp3'],
  ['{title} ({date} - {podcast}).{ext}', 'Rust (Show).mp3'],
  ['{podcast}/{date:%Y}/{title}.{ext}', 'Show/Rust.mp3'],
  ['{track}.{ext}', 'Episode.mp3'],
])('the separator of a missing value is dropped too: %s', (template, expected) => {
  const facts = { podcast: 'Show', title: 'Rust', number: null, season: null, publishedAt: null };
  expect(nameOf(template, facts)).toBe(`Podcasts/${expected}`);
});

test("a value's own dashes survive beside a missing one", () => {
  expect(nameOf('{track} - {title}', { number: null, title: '-40 degrees -' })).toBe(
    'Podcasts/-40 degrees -.mp3',
  );
});

test.each([
  ['Rust: a tour', 'Rust - a tour.mp3'],
  ['10:30 a/b\\c|d', '10-30 a-b-c-d.mp3'],
  ['"Why?" <live> *', "'Why' (live).mp3"],
  [' .. two\t\n spaces\0 ... ', 'two spaces.mp3'],
  ['Cafe\u0301', 'Café.mp3'],
  ['CON', '_CON.mp3'],
  ['lpt1.part two', '_lpt1.part two.mp3'],
  ['Console', 'Console.mp3'],
  ['???', 'Episode.mp3'],
])('%j is made valid', (title, expected) => expect(fileFor(title)).toBe(expected));

describe('ascii_only', () => {
  test.each([
    ['Crème brûlée, Straße, Søren, Łódź', 'Creme brulee, Strasse, Soren, Lodz.mp3'],
    ['‘Hi’ “you” – now — then…', "'Hi' 'you' - now - then.mp3"],
    ['Tokyo 東京 🎧 Москва walk', 'Tokyo walk.mp3'],
    ['東京、大阪。', 'Episode.mp3'],
  ])('%s', (title, expected) => expect(fileFor(title, { ascii_only: true })).toBe(expected));

  test('an emptied folder and file get plain names', () => {
    const facts = { podcast: '東京', title: 'Москва' };
    expect(nameOf('{podcast}/{title}.{ext}', facts, { ascii_only: true })).toBe(
      'Podcasts/Podcast/Episode.mp3',
    );
  });
});

describe('max_filename_length', () => {
  test.each([
    ['abcdefghij', 10, 'abcdef.mp3'],
    ['日本語', 11, '日本.mp3'],
    ['日本語', 6, '_.mp3'],
    ['ab 🇳🇴', 12, 'ab.mp3'],
    ['CONTACT', 7, '_CO.mp3'],
  ])('%s in %i bytes', (title, limit, expected) => {
    expect(fileFor(title, { max_filename_length: limit })).toBe(expected);
  });

  test('holds for folders, and includes the suffix', () => {
    const path = nameOf('{podcast}/{title}.{ext}', {}, { max_filename_length: 14 }, 1);
    expect(path).toBe('Podcasts/My Tech Podcas/Epi-abc123.mp3');
  });

  test('gives no name where the suffix cannot fit', () => {
    expect(nameOf('{title}', {}, { max_filename_length: 11 }, 1)).toBeNull();
  });

  test('holds for the joined name in flat mode', () => {
    const rules = { preserve_structure: false, max_filename_length: 27 };
    expect(nameOf('{podcast}/{title}.{ext}', {}, rules)).toBe('My Tech Podcast_Episode.mp3');
  });
});

test('any episode gets a name that is valid, within the limit and stable', () => {
  const piece = fc.constantFrom(
    '{podcast}',
    '{podcast_short}',
    '{track:03}',
    '{date:%b %e}',
    '{author}',
    'x/',
    ' - ',
    '.',
    '(',
    ')',
    'é?',
    'CON',
  );
  const rules = fc.record({
    filename_template: fc
      .array(piece, { maxLength: 6 })
      .map((pieces) => `${pieces.join('')}{title}.{ext}`),
    max_filename_length: fc.integer({ min: 12, max: 300 }),
    ascii_only: fc.boolean(),
    preserve_structure: fc.boolean(),
  });
  const facts = fc.record({
    podcast: awkwardText,
    title: awkwardText,
    author: fc.option(awkwardText),
    number: fc.option(fc.nat(2000)),
  });
  fc.assert(
    fc.property(rules, facts, fc.nat(1), (fields, given, attempt) => {
      const profile = parseProfile({ name: 'Test', ...fields });
      const path = createNamer(profile)({ ...RUST, ...given })(attempt);
      const limit = Math.min(profile.max_filename_length, 255);
      expect(
        path
          .split('/')
          .map((name) => nameFault(name, limit))
          .filter(Boolean),
      ).toEqual([]);
      expect(path).toMatch(attempt === 0 ? /\.mp3$/ : /-abc123\.mp3$/);
      expect(path).toMatch(profile.preserve_structure ? /^Podcasts\// : /^[^/]+$/);
      if (profile.ascii_only) expect(path).toMatch(/^[ -~]+$/);
      expect(createNamer({ ...profile })({ ...RUST, ...given })(attempt)).toBe(path);
    }),
    seeded(3000),
  );
});

describe("a player's limits", () => {
  const place = (rules, placing = {}, facts = {}) =>
    createNamer(
      parseProfile({ name: 'Test', filename_template: '{podcast}/{date:%Y}/{title}', ...rules }),
    )(
      { ...RUST, ...facts },
      placing,
    )(0);

  test.each([
    [
      { root_folder: 'MUSIC\\Podcasts/' },
      {},
      'MUSIC/Podcasts/My Tech Podcast/2026/Episode about Rust.mp3',
    ],
    [{ root_folder: '' }, {}, 'My Tech Podcast/2026/Episode about Rust.mp3'],
    [{ max_folder_depth: 2 }, {}, 'Podcasts/My Tech Podcast/2026_Episode about Rust.mp3'],
    [{ max_folder_depth: 0 }, {}, 'My Tech Podcast_2026_Episode about Rust.mp3'],
    [{ max_path_length: 40 }, {}, 'Podcasts/My Tech P/2026/Episode abo.mp3'],
    [
      { max_filename_length: 16 },
      { part: { number: 3, count: 12 } },
      'Podcasts/My Tech Podcast/2026/Episode a_03.mp3',
    ],
    [{}, { overflow: 1 }, 'Podcasts/My Tech Podcast/2026 2/Episode about Rust.mp3'],
    [{ preserve_structure: false }, { overflow: 1 }, null],
  ])('%j with %j', (rules, placing, path) => expect(place(rules, placing)).toBe(path));

  test('other scripts are spelled out on request', () => {
    const facts = { podcast: 'Радио', title: 'Café 北京' };
    expect(place({ ascii_only: true, transliterate: true }, {}, facts)).toBe(
      'Podcasts/Radio/2026/Cafe BeiJing.mp3',
    );
  });

  test.each(['../x', 'a//b', '.podferry', 'C:/x'])(
    '%s is refused as a root folder',
    (root_folder) => {
      expect(() => place({ root_folder })).toThrow('root_folder');
    },
  );
});
