import { expect, test } from 'vitest';
import { markWords } from './mark-words.ts';
import { splitAtTimes } from './notes.ts';

test('only times within the episode seek', () => {
  const parts = splitAtTimes('(0:05) 12:30, 1:02:03; not 9:30 am, 2:00:00, 16:9 or a1:10', 4000);
  expect(parts.flatMap(({ seconds }) => seconds ?? [])).toEqual([5, 750, 3723]);
});

test('marks the words searched for, whatever their case and accents', () => {
  expect(markWords('A Café, decafe', 'cafe (')).toEqual(['A ', 'Café', ', decafe']);
  expect(markWords('東京の港は', '港')).toEqual(['東京の', '港', 'は']);
});
