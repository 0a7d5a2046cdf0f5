import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseFile } from 'music-metadata';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { PIXEL, subscribed } from '#testing/downloads.ts';
import { writeFileIn } from '#testing/folders.ts';
import { ffmpeg, listen, sound, withChapters } from '#testing/sound.ts';
import { audioDigest } from '../audio-digest.ts';
import { readFileChapters } from '../chapters/embedded.ts';
import type { Tags } from '../id3/write-tags.ts';
import { CONTAINERS } from './formats.ts';
import { writeContainerTags } from './write-tags.ts';

/** Large enough to need several Ogg pages. */
const COVER = ffmpeg(
  ...'-f lavfi -i testsrc=s=240x240 -frames:v 1 -c:v png -compression_level 0 -f image2pipe -'.split(
    ' ',
  ),
).bytes;
const TEXT = { title: 'Größe 東京', album: 'A; B', artist: 'AC/DC', year: 2026 };
const TAGS = {
  ...TEXT,
  track: 7,
  genre: 'Podcast',
  comment: 'Notes',
  cover: { type: 'image/png', bytes: COVER },
};

const metadata = (...tags: string[]) => tags.flatMap((tag) => ['-metadata', tag]);
const OLD = metadata('title=Old', 'comment=Old', 'composer=Kept');
const TRACK = [...withChapters(0, 1, 2), ...OLD];
const COMMENTS = [
  ...OLD,
  ...metadata('CHAPTER000=00:00:00.000', 'CHAPTER000NAME=One'),
  ...metadata('CHAPTER001=00:00:01.000', 'CHAPTER001NAME=Two'),
];
const FAST = ['-movflags', '+faststart'];

const make = (name: string, args: string[] = []) => sound(name, { seconds: 2, rate: 48_000, args });
const decoded = (file: string) => {
  const { bytes, log } = ffmpeg('-v', 'error', '-i', file, '-map', '0:a', '-f', 'md5', '-');
  return bytes.toString() + log;
};

async function tag(file: string, tags: Tags = TAGS) {
  const target = path.join(tempFolder(), path.basename(file));
  const container = CONTAINERS.get(path.extname(file).slice(1))!;
  return { target, ...(await writeContainerTags({ file, target, tags, container })) };
}

function altered(file: string, change: (bytes: Buffer) => Buffer) {
  return writeFileIn(tempFolder(), path.basename(file), change(readFileSync(file)));
}

const renameBox = (name: string) => (bytes: Buffer) =>
  bytes.fill('free', bytes.lastIndexOf(name), bytes.lastIndexOf(name) + 4);

test.each([
  ['M4A with its index last', () => make('a.m4a', TRACK)],
  ['M4A with its index first', () => make('a.m4a', [...TRACK, ...FAST])],
  [
    'M4A with a chapter track alone',
    () => altered(make('a.m4a', [...TRACK, ...FAST]), renameBox('chpl')),
  ],
  [
    "M4A with Nero's chapters alone",
    () => altered(make('a.m4a', [...TRACK, ...FAST]), renameBox('tref')),
  ],
  ['Opus', () => make('a.opus', COMMENTS)],
  ['Ogg Vorbis', () => make('a.ogg', COMMENTS)],
  ['Ogg FLAC', () => make('a.oga', [...COMMENTS, '-c:a', 'flac'])],
  ['FLAC', () => make('a.flac', COMMENTS)],
])(
  '%s gets tags and a cover, and keeps its audio, chapters and other tags',
  async (_name, source) => {
    const file = source();
    const { target, keptBecause } = await tag(file);
    expect(keptBecause).toBeNull();
    const heard = listen(target);
    expect(
      ['album', 'artist', 'date', 'track', 'genre', 'comment', 'composer'].map(heard.tag),
    ).toEqual([...Object.values(TEXT).slice(1).map(String), '7', 'Podcast', 'Notes', 'Kept']);
    expect(heard.header).toMatch(/start 1\.0+, end \S+\s+Metadata:\s+title +: Two/);
    expect(heard.header).toMatch(/title +: Größe 東京\n/i);
    expect(heard.header).toMatch(/Video: png/);
    expect(await readFileChapters({ file: target })).toEqual(await readFileChapters({ file }));

    // Tags that become shorter move the audio the other way.
    const again = await tag(target, { cover: { type: 'image/png', bytes: PIXEL } });
    expect(listen(again.target).header.match(/Video: .*/g)).toEqual([
      expect.stringContaining(' 1x1'),
    ]);
    for (const copy of [target, again.target]) {
      expect(decoded(copy)).toBe(decoded(file));
      for (const whole of [false, true])
        expect(await audioDigest({ file: copy, whole })).toBe(await audioDigest({ file, whole }));
    }
  },
);

test('an M4A that has no tags yet gets them', async () => {
  const file = altered(make('a.m4a', FAST), renameBox('udta'));
  const { target } = await tag(file);
  expect((await parseFile(target)).common).toMatchObject(TEXT);
  expect(decoded(target)).toBe(decoded(file));
});

test("Ogg pages are numbered without a gap, and a chained stream's are not touched", async () => {
  const second = readFileSync(make('b.opus'));
  const { target } = await tag(altered(make('a.opus'), (bytes) => Buffer.concat([bytes, second])));
  const bytes = readFileSync(target);
  expect(bytes.subarray(-second.length).equals(second)).toBe(true);
  const pages = bytes
    .subarray(0, -second.length)
    .toString('latin1')
    .matchAll(/OggS\0/g);
  const numbers = Array.from(pages, ({ index }) => bytes.readUInt32LE(index + 18));
  expect(numbers.length).toBeGreaterThan(6);
  expect(numbers).toEqual([...numbers.keys()]);
});

test('Ogg comments may end exactly at the end of a segment or a page', async () => {
  const file = make('a.opus');
  const sample = readFileSync((await tag(file, { title: 'x' })).target);
  const used = sample.indexOf('OggS', sample.indexOf('OpusTags')) - sample.indexOf('OpusTags') - 1;
  for (const size of [255, 255 * 255]) {
    const title = 'x'.repeat(size - used);
    const { target } = await tag(file, { title });
    expect((await parseFile(target)).common.title).toBe(title);
    expect(decoded(target)).toBe(decoded(file));
  }
});

test.each([
  ['it is fragmented', () => make('a.m4a', ['-movflags', 'frag_keyframe+empty_moov'])],
  ['a box has a wrong size', () => altered(make('a.m4a'), (bytes) => bytes.subarray(0, -50))],
  ['a page is damaged', () => altered(make('a.opus'), (bytes) => bytes.fill(1, bytes.length - 9))],
  ['it holds several streams', () => make('a.ogg', ['-map', '0', '-map', '0'])],
  ['its header is cut short', () => altered(make('a.flac'), (bytes) => bytes.subarray(0, 60))],
  [
    'its comments are not UTF-8',
    () =>
      altered(make('a.flac', OLD), (bytes) =>
        bytes.fill(0xe9, bytes.indexOf('Kept'), bytes.indexOf('Kept') + 1),
      ),
  ],
])('a file is copied exactly if %s', async (reason, source) => {
  const file = source();
  const { target, keptBecause } = await tag(file);
  expect(keptBecause).toBe(reason);
  expect(readFileSync(target).equals(readFileSync(file))).toBe(true);
});

test('downloads of each format get the tags of an MP3, unless tags are off', async () => {
  const episodes = ['mp3', 'm4a', 'opus', 'ogg', 'flac'].map((title) => ({
    ...{ title, number: 3, notes: '<p>Notes</p>' },
    audio: readFileSync(make(`a.${title}`)),
  }));
  const tagged = await subscribed(episodes, { cover: PIXEL, author: 'Ann' });
  const plain = await subscribed(episodes);
  await plain.app.call('settings.update', { tag_version: 'off' });
  await Promise.all([tagged.fetchAll(), plain.fetchAll()]);
  for (const { title, audio } of episodes) {
    expect((await parseFile(await tagged.fileOf(title))).common).toMatchObject({
      ...{ title, album: 'Show', artist: 'Ann', year: 2026, track: { no: 3 }, genre: ['Podcast'] },
      ...{ comment: [{ text: 'Notes' }], picture: [{ format: 'image/png' }] },
    });
    expect(readFileSync(await plain.fileOf(title)).equals(audio)).toBe(true);
  }
});
