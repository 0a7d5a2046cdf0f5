import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { episodeDetailsSchema } from '#shared/publication.ts';
import { readChapters } from './chapters.ts';
import { chaptersJson } from './site/compose.ts';
import { readTranscript } from './transcript.ts';

const chapters = (...list) =>
  readChapters(Buffer.from(JSON.stringify({ chapters: list })), 'c.json');
const transcript = (text) => readTranscript(Buffer.from(text), 'words');

test('chapters are published as they were attached, unlisted ones too', () => {
  const details = episodeDetailsSchema.parse({
    title: 'Crabs',
    publishedAt: null,
    chapters: chapters(
      { startTime: 0, title: 'One' },
      { startTime: 5, img: 'https://example.org/a b.png', toc: false },
    ),
  });
  expect(JSON.parse(chaptersJson(details)).chapters).toEqual([
    { startTime: 0, title: 'One' },
    { startTime: 5, img: 'https://example.org/a%20b.png', toc: false },
  ]);
});

test.each([
  [{ startTime: 1_800_000 }, 'in seconds'],
  [{ start: 5 }, 'no chapter with a startTime'],
])('the chapter %j is refused', (chapter, cause) => {
  expect(() => chapters(chapter)).toThrow(cause);
});

test.each([
  ['1 \r\n\r\n00:00:01,000 --> 00:00:02,000\r\nHi', 'srt'],
  ['{music} Hello', 'txt'],
  ['[music] Hello', 'txt'],
  ['[{"body": "Hi"}]', 'json'],
  ['{"segments": []}', 'json'],
])('the transcript %j is %s', (text, extension) => {
  expect(transcript(text).extension).toBe(extension);
});

test('an edited JSON transcript is published as strict JSON', () => {
  expect(transcript('// mine\n{ "segments": [], }').text).toBe('{"segments":[]}');
});

test.each([
  ['{\\rtf1 Hello}', 'Save it as'],
  ['%PDF-1.7', 'Save it as'],
  ['{"segments": [', 'not valid JSON'],
])('the transcript %j is refused', (text, cause) => {
  expect(() => transcript(text)).toThrow(cause);
});

test('a code page is read if it can be detected, and refused otherwise', () => {
  const read = (text, encoding) => readTranscript(iconv.encode(text, encoding), 'words').text;
  const long = 'Сегодня мы говорим о море и о приливах. '.repeat(5);
  expect([read('Un café', 'cp1252'), read(long, 'cp1251')]).toEqual(['Un café', long]);
  expect(() => read('바다 이야기', 'cp949')).toThrow('Save it as UTF-8');
});
