import { expect, test } from 'vitest';
import { parseTemplate } from './template.ts';

test.each([
  ['', 'empty', 1],
  ['   ', 'empty', 1],
  ['{podcast}/{titel}.{ext}', 'Unknown token {titel}', 11],
  ['{Title}', 'Unknown token {Title}', 1],
  ['a {}', 'Unknown token {}', 3],
  ['{constructor}', 'Unknown token', 1],
  ['{podcast/{title}', 'Unclosed "{"', 1],
  ['{title}.{ext', 'Unclosed "{"', 9],
  ['{title}}', 'Stray "}"', 8],
  ['{track:abc}', 'Bad padding', 1],
  ['{track:099}', 'Bad padding', 1],
  ['{title:03}', 'takes no format', 1],
  ['x{date:%Q}', 'Unknown date field "%Q"', 2],
  ['{date:%}', 'Unknown date field', 1],
  ['{order:03}', 'Unknown format', 1],
  ['{local_date:%Q}', 'Unknown date field', 1],
  ['{date:}', 'Empty date format', 1],
  ['{podcast}/../{title}', 'only with dots', 11],
  ['{podcast}/.{ext}', 'No file name', 11],
  ['{podcast}/', 'No file name', 10],
  ['x'.repeat(501), 'More than 500', 501],
])('%j is refused with its position', (template, problem, position) => {
  expect(() => parseTemplate(template)).toThrow(problem);
  expect(() => parseTemplate(template)).toThrow(`at position ${position} `);
});
