import { expect, test } from 'vitest';
import { readTranscript } from './read.ts';

const read = (content: string | Buffer) =>
  readTranscript({ bytes: Buffer.from(content) }).map(({ startSeconds, speaker, text }) => [
    startSeconds,
    speaker,
    text,
  ]);

const TALK = [
  [1, 'Mira', 'Fish & café.'],
  [62, 'Jonas Ek', 'Yes.'],
];
const segment = (speaker, startTime, body) => ({
  speaker,
  startTime,
  endTime: startTime + 0.5,
  body,
});
const FILES = {
  vtt: 'WEBVTT\n\nNOTE no\n\nid\n00:01.000 --> 00:02.000 align:left\n<v.loud Mira>Fish &amp;\n\n2.000 --> 3.000\n<i>café</i>.\n\n01:02.000 --> 01:03.000\n<v Jonas Ek>Yes.</v>',
  srt: '1\n00:00:01,000 --> 00:00:03,000\nMira: Fish &\ncafé.\n2\n00:01:02,000 --> 00:01:03,000\nJonas Ek: Yes.\n',
  json: JSON.stringify({
    segments: [
      segment('Mira', 1, 'Fish &'),
      segment(null, 2, 'café'),
      segment('', 2, '.'),
      null,
      segment('Jonas Ek', 62, 'Yes.'),
    ],
  }),
  milliseconds:
    '[{"start":1000,"end":3000,"speaker":"Mira","text":"Fish & café."},{"start":62000,"end":63000,"speaker":"Jonas Ek","text":"Yes."}]',
  html: '<title>No</title><cite>Mira:</cite><time>0:01</time><p>Fish &amp; <b>café</b>.<script>no()</script></p><cite>Jonas Ek:</cite>\n<time>1:02</time><p>Yes.',
  text: '[0:01] Mira: Fish & café.\n\nJonas Ek: 1:02\nYes.',
};

test.each(Object.entries(FILES))('reads %s, however it was saved', (_format, text) => {
  expect(read(text)).toEqual(TALK);
  expect(read(Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(TALK);
});

test('plain text needs no times, and a colon makes no speaker', () => {
  expect(read('Note that: it rains.')).toEqual([[null, null, 'Note that: it rains.']]);
});

test('words are joined with or without spaces, as their script requires', () => {
  const words = (...bodies) =>
    JSON.stringify({ segments: bodies.map((body) => segment(null, 0, body)) });
  expect(read(words('東京', 'の港'))[0][2]).toBe('東京の港');
  expect(read(words('a', ' ', 'pod', 'cast', ' ', 'app'))[0][2]).toBe('a podcast app');
});

test.each([
  ['WEBVTT\n', 'holds no text'],
  ['{"segments": [', 'not valid JSON'],
  ['{"error": 1}', 'lists no segments'],
  ['%PDF-1.7', 'is not VTT'],
  ['a\n'.repeat(50_001), 'more than 50000 lines'],
])('refuses file %#, saying why', (text, reason) => {
  expect(() => read(text)).toThrow(reason);
});
