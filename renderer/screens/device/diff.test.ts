import { expect, test } from 'vitest';
import { diffNames, groupByFolder } from './diff.ts';

function marked(from, to) {
  const { before, after } = diffNames(from, to);
  return [before, after].map((segments) =>
    segments.map(({ text, changed }) => (changed ? `[${text}]` : text)).join(''),
  );
}

test.each([
  ['P/Rust.mp3', 'P/007 - Rust.mp3', 'Rust.mp3', '[007 - ]Rust.mp3'],
  ['P/Café au lait.mp3', 'P/Cafe au lait.mp3', '[Café] au lait.mp3', '[Cafe] au lait.mp3'],
  ['P/rust.mp3', 'P/Rust.mp3', '[rust].mp3', '[Rust].mp3'],
  ['P/A/one.mp3', 'P/B/one.mp3', '[P/A/]one.mp3', 'one.mp3'],
  ['one.mp3', 'P/one.mp3', '[/]one.mp3', 'one.mp3'],
  ['P/a b.mp3', 'P/c d.mp3', '[a b].mp3', '[c d].mp3'],
])('highlights what changes from %s to %s', (from, to, before, after) => {
  expect(marked(from, to)).toEqual([before, after]);
});

test('lists a folder once, even where a subfolder sorts amid its files', () => {
  const lines = groupByFolder(['P/a.mp3', 'P/b/c.mp3', 'P/d.mp3'].map((path) => ({ path })));
  expect(lines.map((line) => line.folder ?? line.action.path)).toEqual([
    'P/',
    'P/a.mp3',
    'P/d.mp3',
    'P/b/',
    'P/b/c.mp3',
  ]);
});
