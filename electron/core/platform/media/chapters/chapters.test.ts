import NodeID3 from 'node-id3';
import { expect, test } from 'vitest';
import { sound, withChapters } from '#testing/sound.ts';
import { readJsonChapters } from '../../../formats/chapters/json.ts';
import { withBytes } from '../byte-source.ts';
import { readFileChapters } from './embedded.ts';
import { readNeroChapters } from './nero.ts';

test('JSON is read as people save it, and put in order', () => {
  const text = `\uFEFF{"chapters": [
    {"startTime": "1:00", "title": " Two ", "url": "javascript:x()", "img": "https://a.example/b.png"},
    {"startTime": 30, "toc": false}, null, {"title": "No start"}, {"startTime": 0, "title": 1},
  ]}`;
  expect(readJsonChapters(Buffer.from(text, 'utf16le'))).toMatchObject([
    { startSeconds: 0, endSeconds: 60, title: '1', toc: true },
    { startSeconds: 30, title: null, toc: false },
    {
      startSeconds: 60,
      endSeconds: null,
      title: 'Two',
      url: null,
      imageUrl: 'https://a.example/b.png',
    },
  ]);
  expect(() => readJsonChapters(Buffer.from('<html>'))).toThrow('not valid JSON');
  expect(() => readJsonChapters(Buffer.from('{}'))).toThrow('lists no chapters');
});

test("reads ID3 chapters, an MP4's chapter track and Nero's list", async () => {
  const args = withChapters(0, 1.5, 3);
  const expected = [
    { startSeconds: 0, title: 'One' },
    { startSeconds: 1.5, title: 'Two' },
  ];
  const trackOnly = sound('a.m4a', { args: [...args, '-movflags', 'disable_chpl'] });
  expect(await readFileChapters({ file: sound('a.mp3', { args }) })).toMatchObject(expected);
  expect(await readFileChapters({ file: trackOnly })).toMatchObject(expected);
  expect(
    await withBytes(sound('a.m4b', { args: [...args, '-f', 'ipod'] }), readNeroChapters),
  ).toEqual(expected);
});

test('an ID3 chapter needs no title, and one that no table lists is only a marker', async () => {
  const file = sound('untitled.mp3');
  const chapter = [{ title: 'One' }, undefined, undefined].map((tags, at) => ({
    elementID: `c${at}`,
    startTimeMs: at * 500,
    endTimeMs: at * 500 + 500,
    tags,
  }));
  const tableOfContents = [{ elementID: 'toc', isOrdered: true, elements: ['c0', 'c1'] }];
  NodeID3.write({ chapter, tableOfContents }, file);
  expect(await readFileChapters({ file })).toMatchObject([
    { startSeconds: 0, title: 'One', toc: true },
    { startSeconds: 0.5, title: null, toc: true },
    { startSeconds: 1, title: null, toc: false },
  ]);
});
