import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseFile } from 'music-metadata';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import {
  BUNDLED_FFMPEG,
  ffmpeg,
  listen,
  openProcessor,
  packetsOf,
  sound,
  withChapters,
} from '#testing/sound.ts';

function covered(name: string, extra: string[] = []) {
  const picture = path.join(tempFolder(), 'cover.png');
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=600x400', '-frames:v', '1', picture);
  const cover = [
    '-i',
    picture,
    '-map',
    '0',
    '-map',
    '2',
    '-c:v',
    'copy',
    '-disposition:v',
    'attached_pic',
  ];
  const tags = ['title=Old', 'album=Größe 東京', 'date=2021'].flatMap((tag) => ['-metadata', tag]);
  return sound(name, { args: [...withChapters(0, 1, 3).slice(0, 4), ...cover, ...tags, ...extra] });
}

test.each([
  ['id3v2.3', '4', 'ID3v2.3'],
  ['id3v2.4', '3', 'ID3v2.4'],
])(
  '%s keeps the audio, the chapters and the other tags, without ffmpeg',
  async (tag_version, from, type) => {
    const { one } = await openProcessor({ ffmpeg_path: 'no-ffmpeg-here' });
    const source = covered('a.mp3', ['-id3v2_version', from, '-write_id3v1', '1']);
    const title_template = '{season} - {track:03} {title} / {date:%H:%M}';
    const { file } = await one(source, { tag_version, title_template, number_tracks: true });
    const { format, common } = await parseFile(file);
    expect(format.tagTypes).toEqual([type]);
    expect(common).toMatchObject({
      title: '007 Why? AC/DC: live / 10:00',
      album: 'Größe 東京',
      year: 2021,
      track: { no: 3 },
    });
    expect(common.picture).toEqual((await parseFile(source)).common.picture);
    expect(listen(file).header).toMatch(/start 1.0+, end 3.0+\s+Metadata:\s+title +: Two/);
    expect(
      readFileSync(file).subarray(-40_000).equals(readFileSync(source).subarray(-40_128, -128)),
    ).toBe(true);
  },
);

test('ID3v1 is the only tag, in Latin-1', async () => {
  const { one } = await openProcessor();
  const source = covered('a.mp3');
  const bytes = readFileSync(
    (await one(source, { tag_version: 'id3v1', number_tracks: true })).file,
  );
  const tag = bytes.subarray(-128);
  expect(tag.toString('latin1')).toMatch(/^TAGOld\0+Größe DongJing\0+2021/);
  expect([bytes[0], tag[126]]).toEqual([0xff, 3]);
  expect(
    readFileSync(source)
      .subarray(128 - bytes.length)
      .equals(bytes.subarray(0, -128)),
  ).toBe(true);
});

test.each([
  ['mp3', 'mp3', null],
  ['m4a', 'm4a', null],
  ['m4a', 'm4a', BUNDLED_FFMPEG],
  ['mp3', 'ogg', null],
  ['mp3', 'flac', BUNDLED_FFMPEG],
])('the cover of %s becomes a baseline JPEG in %s', async (from, to, ffmpeg_path) => {
  const { one } = await openProcessor({ ffmpeg_path });
  const source = covered(`a.${from}`);
  const { file } = await one(source, { cover: 'jpeg', cover_size: 120, accepted_formats: [to] });
  const { picture = [], album } = (await parseFile(file)).common;
  expect([picture.length, album]).toEqual([1, 'Größe 東京']);
  const jpeg = Buffer.from(picture[0]!.data);
  const baseline = jpeg.indexOf(Buffer.from([0xff, 0xc0, 0, 17, 8]));
  expect([jpeg.readUInt16BE(baseline + 7), jpeg.readUInt16BE(baseline + 5)]).toEqual([120, 80]);
  expect(listen(file).chapterStarts).toEqual([0, 1]);
  if (from === to) expect(packetsOf(file).equals(packetsOf(source))).toBe(true);
});

test.each(['mp3', 'm4a'])(
  '%s loses its cover, and the copy is removed on release',
  async (extension) => {
    const { one } = await openProcessor();
    const { file, release } = await one(covered(`a.${extension}`), { cover: 'none' });
    expect((await parseFile(file)).common).not.toHaveProperty('picture');
    await release();
    expect(existsSync(path.dirname(file))).toBe(false);
  },
);
