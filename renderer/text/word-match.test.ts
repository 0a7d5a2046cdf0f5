import { expect, test } from 'vitest';
import { matchesWordStarts, startsLikeCommand } from './word-match.ts';

test('words match from their start, in any order, case and punctuation', () => {
  expect(matchesWordStarts('NET gpod', 'through gpodder.net')).toBe(true);
  expect(matchesWordStarts('podder', 'through gpodder.net')).toBe(false);
});

test('a word from the middle of a label does not select the command', () => {
  expect(startsLikeCommand('the', 'Clear the inbox')).toBe(false);
  expect(startsLikeCommand('?', 'Clear the inbox')).toBe(false);
  expect(startsLikeCommand('clear in', 'Clear the inbox')).toBe(true);
  expect(startsLikeCommand('inb', 'Go to Inbox')).toBe(true);
});
