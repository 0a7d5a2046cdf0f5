import { expect, test } from 'vitest';
import { downloadOrder, versionsOf } from './versions.ts';

const at = (name) => `https://example.org/${name}`;
const alternate = (name, type, more = {}) => ({ type, sources: [{ uri: at(name) }], ...more });
const MAIN = {
  enclosure_url: at('main.mp3'),
  enclosure_type: 'audio/mpeg',
  enclosure_length: 16_000_000,
  duration_seconds: 1000,
};
const ALTERNATES = [
  alternate('low.mp3', 'audio/mpeg', { bitrate: 64_000, lang: 'en-GB', rel: 'default' }),
  alternate('tiny.ogg', 'audio/ogg', { length: 3_000_000, codecs: 'opus' }),
  alternate('full.flac', 'audio/flac', { length: 90_000_000 }),
  alternate('unknown.m4a', 'audio/x-m4a', { length: 1 }),
  alternate('film.mp4', 'video/mp4', { length: 900_000_000, default: true }),
  alternate('german.mp3', 'audio/mpeg', { length: 5000, lang: 'de' }),
  alternate('teaser.mp3', 'audio/mpeg', { length: 5000, rel: 'teaser' }),
  alternate('list', 'audio/x-mpegurl', { length: 5000 }),
  alternate('list.m3u8', 'audio/mpeg', { length: 5000 }),
  { type: 'audio/mpeg', length: 5000, sources: [{ uri: 'ipfs://abc' }, { uri: at('a.torrent') }] },
];
const versions = versionsOf(MAIN, ALTERNATES, 'en');
const order = (preferred_format, preferred_version, chosen = null) =>
  downloadOrder(versions, { preferred_format, preferred_version }, { chosen, seconds: 1000 })
    .flatMap(({ urls }) => urls)
    .map((url) => url.replace(at(''), ''));

test.each([
  ['any', 'main', ['main.mp3']],
  ['any', 'smallest', ['tiny.ogg', 'low.mp3', 'main.mp3']],
  ['any', 'best', ['full.flac', 'main.mp3']],
  ['mp3', 'smallest', ['low.mp3', 'main.mp3']],
  ['mp3', 'best', ['main.mp3']],
  ['opus', 'main', ['tiny.ogg', 'main.mp3']],
  ['aac', 'main', ['unknown.m4a', 'main.mp3']],
  ['vorbis', 'main', ['main.mp3']],
])('format %s and version %s', (format, version, expected) => {
  expect(order(format, version)).toEqual(expected);
});

test('any file can be asked for by name, under a key that stays the same when its URL changes', () => {
  expect(versions).toHaveLength(8);
  const { key } = versions.find(({ language }) => language === 'de');
  expect(order('opus', 'best', key)).toEqual(['german.mp3', 'main.mp3']);
  const moved = { ...ALTERNATES[5], sources: [{ uri: at('moved.mp3') }] };
  expect(versionsOf(MAIN, [moved], 'en')[1].key).toBe(key);
});

test('the main enclosure takes the sources and the hash of the alternate that describes it', () => {
  const integrity = { type: 'sri', value: 'sha256-x' };
  const mirror = { uri: at('mirror.mp3') };
  for (const own of [
    { type: 'audio/mp3', default: true, sources: [mirror], integrity },
    { type: 'audio/mpeg', sources: [mirror, { uri: at('main.mp3') }], integrity },
  ]) {
    expect(versionsOf(MAIN, [own], null)).toMatchObject([
      { urls: [at('main.mp3'), at('mirror.mp3')], integrity },
    ]);
  }
});
