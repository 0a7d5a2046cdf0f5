import { expect, test } from 'vitest';
import { notesToHtml } from './notes.ts';
import { parseBoolean, parseCount, parseSeconds } from './values.ts';

test.each([
  '3723',
  '3723.0',
  '62:03',
  '1:02:03',
  '01:2:3',
  '01:02:03:00',
  '1.02.03',
  '1h 2m 3s',
  '1 hour, 2 minutes and 3 seconds',
  'PT1H2M3S',
  '62:03 min',
  '3723 sec',
])('the duration %s is read', (text) => expect(parseSeconds(text)).toBe(3723));

test.each([
  ['1:02,5', 62.5],
  ['45 min', 2700],
  ['1h30', 5400],
  [':45', 45],
  ['-5', null],
  ['long', null],
  ['https://example.org/1.mp3', null],
  ['NaN:NaN', null],
  ['9'.repeat(40), null],
])('the duration %s is %s', (text, seconds) => expect(parseSeconds(text)).toBe(seconds));

test('flags and counts are read in their usual forms', () => {
  expect(
    ['Yes', 'TRUE', '1', 'explicit', 'no', 'False', 'clean', 'maybe'].map(parseBoolean),
  ).toEqual([true, true, true, true, false, false, false, null]);
  expect(['12', '1,234,567', '1.2E7', '12.5', '-1', 'None'].map(parseCount)).toEqual([
    12,
    1_234_567,
    12_000_000,
    null,
    null,
    null,
  ]);
});

test.each([
  [
    'One\ntwo\n\n*Three* & <four@example.org>',
    '<p>One<br>\ntwo</p>\n<p>*Three* &amp; &lt;<a href="mailto:four@example.org">four@example.org</a>&gt;</p>',
  ],
  [
    'See https://example.org/a.',
    '<p>See <a href="https://example.org/a">https://example.org/a</a>.</p>',
  ],
  [
    '# Links\n- [One](https://example.org)\n- **Two**',
    '<h1>Links</h1>\n<ul>\n<li><a href="https://example.org">One</a></li>\n<li><strong>Two</strong></li>\n</ul>',
  ],
  ['Use &lt;b&gt; here', '<p>Use &lt;b&gt; here</p>'],
  ['A <b>bold</b> line\nand another', 'A <b>bold</b> line<br>and another'],
  ['<p>One\nline</p>', '<p>One\nline</p>'],
])('the notes %j are laid out', (notes, html) => expect(notesToHtml(notes)).toBe(html));
