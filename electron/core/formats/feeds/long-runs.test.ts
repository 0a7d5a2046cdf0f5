import { expect, test } from 'vitest';
import { notesToHtml } from '../../platform/text/notes.ts';
import { inspectFeed } from './inspect-feed.ts';

// At these sizes, a pattern that takes quadratic time runs for minutes.
const RUN = 1_000_000;
const sloppy = (attributes) => `<x ${attributes}!/>`.repeat(200);

test.each([
  ['spaces in an address', `<link>a${' '.repeat(RUN)}b</link>`],
  ['slashes in a type', `<atom:title type="${'/'.repeat(RUN)}xml">a</atom:title>`],
  ['spaces after href', `<description>&lt;a href=${' '.repeat(RUN)}x</description>`],
  ['letters in a tag', sloppy('é'.repeat(19_000))],
  ['quotes in a tag', sloppy('a="x"!'.repeat(3000))],
])('a long run of %s loses no episode', (_name, odd) => {
  const xml = `<rss><channel><item>${odd}<enclosure url="https://example.org/1.mp3"/></item></channel></rss>`;
  const { episodes } = inspectFeed({ bytes: Buffer.from(xml), url: null, contentType: null });
  expect(episodes).toMatchObject([{ enclosureUrl: 'https://example.org/1.mp3' }]);
});

test('a long run of empty lines in notes is one break', () => {
  expect(notesToHtml(`a${'\n'.repeat(190_000)}b`)).toBe('<p>a</p>\n<p>b</p>');
});
