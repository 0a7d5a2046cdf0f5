import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseFile } from 'music-metadata';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { tempFolder } from '#testing/core.ts';
import { subscribed } from '#testing/downloads.ts';
import { writeFileIn } from '#testing/folders.ts';
import { ffmpeg, openProcessor, sound } from '#testing/sound.ts';
import { writeTags } from '../../platform/media/id3/write-tags.ts';

/** Red, 64 by 48, from libaom and libwebp. The animation turns blue. */
const AVIF = Buffer.from(
  'AAAAIGZ0eXBhdmlmAAAAAGF2aWZtaWYxbWlhZk1BMUIAAAD5bWV0YQAAAAAAAAAvaGRscgAAAAAAAAAAcGljdAAAAAAAAAAAAAAAAFBpY3R1cmVIYW5kbGVyAAAAAA5waXRtAAAAAAABAAAAHmlsb2MAAAAARAAAAQABAAAAAQAAASEAAAAdAAAAKGlpbmYAAAAAAAEAAAAaaW5mZQIAAAAAAQAAYXYwMUNvbG9yAAAAAGppcHJwAAAAS2lwY28AAAAUaXNwZQAAAAAAAABAAAAAMAAAABBwaXhpAAAAAAMICAgAAAAMYXYxQ4EADAAAAAATY29scm5jbHgAAgACAAIAAAAAF2lwbWEAAAAAAAAAAQABBAECgwQAAAAlbWRhdAoGGBV/vbAIMhMYAAAAUAAAAAoFeVJuQ9k6RgIo',
  'base64',
);
const ANIMATED = Buffer.from(
  'UklGRpAAAABXRUJQVlA4WAoAAAACAAAAPwAALwAAQU5JTQYAAAD/////AQBBTk1GLgAAAAAAAAAAAD8AAC8AAFAAAAJWUDhMFQAAAC8/wAsABxD1j/4HgITwf70Y0f/UDwBBTk1GLgAAAAAAAAAAAD8AAC8AAFAAAABWUDhMFQAAAC8/wAsABxDR//4HgITwf70Y0f/UDwA=',
  'base64',
);
const RED = [255, 0, 0];

function webp(colour: string, ...args: string[]) {
  const file = path.join(tempFolder(), 'cover.webp');
  ffmpeg(
    '-f',
    'lavfi',
    '-i',
    `color=${colour}:s=64x48,format=rgba`,
    '-frames:v',
    '1',
    '-c:v',
    'libwebp',
    ...args,
    file,
  );
  return readFileSync(file);
}

async function coverOf(file: string) {
  const { picture = [] } = (await parseFile(file)).common;
  expect(picture.map(({ format }) => format)).toEqual(['image/jpeg']);
  const jpeg = Buffer.from(picture[0]!.data);
  const baseline = jpeg.indexOf(Buffer.from([0xff, 0xc0, 0, 17, 8]));
  const saved = writeFileIn(tempFolder(), 'cover.jpg', jpeg);
  const { bytes } = ffmpeg('-i', saved, '-pix_fmt', 'rgb24', '-f', 'rawvideo', '-');
  return {
    size: [jpeg.readUInt16BE(baseline + 7), jpeg.readUInt16BE(baseline + 5)],
    colour: Array.from(bytes.subarray(0, 3), (value) => Math.round(value / 51) * 51),
  };
}

async function mp3With(bytes: Buffer) {
  const target = path.join(tempFolder(), 'covered.mp3');
  await writeTags({ file: sound('a.mp3'), target, tags: { cover: { type: 'image/jpeg', bytes } } });
  return target;
}

test.each([
  ['AVIF', () => AVIF, RED],
  ['WebP', () => webp('red'), RED],
  ['animated WebP', () => ANIMATED, RED],
  ['transparent WebP', () => webp('black@0', '-lossless', '1'), [255, 255, 255]],
])("a show's cover in %s becomes a baseline JPEG", async (_name, cover, colour) => {
  const { fetchAll, fileOf } = await subscribed([{ title: 'One' }], { cover: cover() });
  await fetchAll();
  expect(await coverOf(await fileOf('One'))).toEqual({ size: [64, 48], colour });
});

test.each([
  ['cut short', () => AVIF.subarray(0, -20)],
  [
    'too large',
    () => Buffer.from(AVIF).fill(0x7f, AVIF.indexOf('ispe') + 8, AVIF.indexOf('ispe') + 16),
  ],
])('a cover that is %s is left out', async (_name, cover) => {
  const { fetchAll, fileOf } = await subscribed([{ title: 'One', audio: mp3('one') }], {
    cover: cover(),
  });
  expect((await fetchAll()).errors).toEqual([]);
  const { title, picture } = (await parseFile(await fileOf('One'))).common;
  expect([title, picture]).toEqual(['One', undefined]);
});

test("a file's own AVIF cover becomes a JPEG, in a download and on a device", async () => {
  const source = await mp3With(AVIF);
  const { fetchAll, fileOf } = await subscribed([{ title: 'One', audio: readFileSync(source) }]);
  await fetchAll();
  expect(await coverOf(await fileOf('One'))).toEqual({ size: [64, 48], colour: RED });

  const { one } = await openProcessor();
  const shrunk = await one(source, { cover: 'jpeg', cover_size: 32 });
  expect(await coverOf(shrunk.file)).toEqual({ size: [32, 24], colour: RED });
  const converted = await one(source, { accepted_formats: ['flac'] });
  expect(await coverOf(converted.file)).toEqual({ size: [64, 48], colour: RED });
});

test("a profile's cover is made from a show's AVIF", async () => {
  const { app, id } = await subscribed([{ title: 'One' }], { cover: AVIF });
  const { one } = await openProcessor({}, app);
  const { file } = await one(sound('a.mp3'), { cover: 'jpeg', cover_size: 32 }, id('One'));
  expect(await coverOf(file)).toEqual({ size: [32, 24], colour: RED });
});
