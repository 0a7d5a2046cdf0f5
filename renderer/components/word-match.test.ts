import { expect, test } from 'vitest';
import { beginsWords, namesCommand } from './word-match.ts';

test('words match from their start, in any order, case and punctuation', () => {
  expect(beginsWords('NET gpod', 'through gpodder.net')).toBe(true);
  expect(beginsWords('podder', 'through gpodder.net')).toBe(false);
});

test('a search for a common word names no command', () => {
  expect(namesCommand('the', 'Clear the inbox')).toBe(false);
  expect(namesCommand('?', 'Clear the inbox')).toBe(false);
  expect(namesCommand('clear in', 'Clear the inbox')).toBe(true);
  expect(namesCommand('inb', 'Go to Inbox')).toBe(true);
});
