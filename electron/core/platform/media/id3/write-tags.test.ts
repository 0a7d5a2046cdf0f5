import { readFileSync } from 'node:fs';
import { parseFile } from 'music-metadata';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { tempFolder } from '#testing/core.ts';
import { afterTag, PIXEL } from '#testing/downloads.ts';
import { writeFileIn } from '#testing/folders.ts';
import { writeTags, type Tags } from './write-tags.ts';

type Part = string | number[] | Buffer;

const AUDIO = mp3('audio');
const join = (...parts: Part[]) =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part),
    ),
  );
const digits = (bits: number, width: number) => (value: number) =>
  Array.from({ length: width }, (_, at) => (value >>> (bits * (width - 1 - at))) % 2 ** bits);
const [syncSafe, three, four] = [digits(7, 4), digits(8, 3), digits(8, 4)];

function frame(version: number, id: string, ...parts: Part[]) {
  const body = join(...parts);
  if (version === 2) return join(id, three(body.length), body);
  return join(id, (version === 3 ? four : syncSafe)(body.length), [0, 0], body);
}

const tag = (version: number, body: Buffer, flags = 0) =>
  join('ID3', [version, 0, flags], syncSafe(body.length), body);

const text = (version: number, value: string) =>
  version === 4
    ? join([3], Buffer.from(value))
    : join([1], Buffer.from(`\uFEFF${value}`, 'utf16le'));

function chapters(version: number, offsets = [-1, -1]) {
  const title = frame(version, 'TIT2', text(version, `Žluť ${'long '.repeat(40)}end`));
  const image = frame(version, 'APIC', '\0image/png\0\0\0', PIXEL);
  return join(
    frame(version, 'CTOC', 'toc\0', [3, 1], 'one\0'),
    frame(version, 'CHAP', 'one\0', ...[0, 1000, ...offsets].map(four), title, image),
  );
}

async function retag(source: Buffer, tags: Tags = { title: 'New', year: 2026 }) {
  const file = writeFileIn(tempFolder(), 'source.mp3', source);
  const target = `${file}.mp3`;
  const { keptBecause } = await writeTags({ file, target, tags });
  return { target, keptBecause, read: () => parseFile(target, { includeChapters: true }) };
}

const unsynchronise = (bytes: Buffer) =>
  join(bytes.toString('latin1').replaceAll('\xff', '\xff\0'));
const frames = (version: number, sizes = version) =>
  join(
    frame(sizes, 'TIT2', text(version, 'Old')),
    frame(sizes, 'TCOM', text(version, 'Dvořák')),
    chapters(sizes),
  );

test.each([
  ['2.3', tag(3, frames(3))],
  ['2.3 with padding', join(tag(3, join(frames(3), Buffer.alloc(999))), Buffer.alloc(50))],
  ['2.3, unsynchronised', tag(3, unsynchronise(frames(3)), 0x80)],
  ['2.3 with an extended header', tag(3, join(four(6), Buffer.alloc(6), frames(3)), 0x40)],
  ['2.4', tag(4, join(frames(4), frame(4, 'TDRC', text(4, '1999'))))],
  [
    '2.4 with a footer',
    join(tag(4, frames(4), 0x10), '3DI', [4, 0, 0x10], syncSafe(frames(4).length)),
  ],
  ['2.4 with the sizes of 2.3', tag(4, frames(4, 3))],
  ['two tags', join(tag(3, frame(3, 'TIT2', '\0First')), tag(4, frames(4)))],
])('audio, chapters and other frames outlive tagging: %s', async (_name, source) => {
  const { target, keptBecause, read } = await retag(join(source, AUDIO));
  const { common, format } = await read();
  expect(keptBecause).toBeNull();
  expect(afterTag(target).equals(AUDIO)).toBe(true);
  expect(format.tagTypes).toEqual(['ID3v2.3']);
  expect(common).toMatchObject({ title: 'New', year: 2026, composer: ['Dvořák'] });
  expect(format.chapters).toMatchObject([
    { title: expect.stringMatching(/^Žluť .* end$/), start: 0, end: 1 },
  ]);
  expect(readFileSync(target).includes(PIXEL)).toBe(true);
});

test('version 2.2 is carried over, with its cover', async () => {
  const old = join(
    frame(2, 'TT2', '\0Old'),
    frame(2, 'TCM', '\0Bach'),
    frame(2, 'PIC', '\0PNG\x03\0', PIXEL),
  );
  const { target, read } = await retag(join(tag(2, old), AUDIO));
  expect((await read()).common).toMatchObject({
    title: 'New',
    composer: ['Bach'],
    picture: [{ format: 'image/png' }],
  });
  expect(afterTag(target).equals(AUDIO)).toBe(true);
});

test("our cover and comment replace the file's, and a program's comment stays", async () => {
  const old = join(
    frame(3, 'APIC', '\0image/jpeg\0\x03\0old'),
    frame(3, 'COMM', '\0eng\0Old'),
    frame(3, 'COMM', '\0engiTunSMPB\0 00'),
  );
  const cover = { type: 'image/png', bytes: PIXEL };
  const { common } = await (
    await retag(join(tag(3, old), AUDIO), { comment: 'New', cover })
  ).read();
  expect(common.picture).toMatchObject([{ format: 'image/png' }]);
  expect(common.comment).toMatchObject([{ text: 'New' }, { descriptor: 'iTunSMPB' }]);
});

test("a chapter's byte offsets still point at the same audio", async () => {
  const start = tag(3, chapters(3)).length;
  const { target } = await retag(join(tag(3, chapters(3, [start, start + 417])), AUDIO));
  const bytes = readFileSync(target);
  const offsets = bytes.indexOf('CHAP') + 10 + 'one\0'.length + 8;
  const moved = bytes.length - AUDIO.length;
  expect([0, 4].map((at) => bytes.readUInt32BE(offsets + at))).toEqual([moved, moved + 417]);
});

test.each([
  ['a damaged frame', join(tag(3, join('TIT2', four(9999), [0, 0], '\0Old')), AUDIO)],
  ['audio inside the tag', join(tag(3, join([0], AUDIO)), AUDIO)],
  ['a version from the future', join(tag(5, frames(4)), AUDIO)],
])('a tag that cannot be carried over stays as it is: %s', async (_name, source) => {
  const { target, keptBecause } = await retag(source);
  expect(keptBecause).toEqual(expect.any(String));
  expect(readFileSync(target).equals(source)).toBe(true);
});
