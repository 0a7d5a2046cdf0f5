import { expect, test } from 'vitest';
import { NO_EDITS, skipsOf } from './show-edits.ts';

const skips = (rules: object, seconds: number, ...lists: Parameters<typeof skipsOf>[2][]) =>
  skipsOf({ ...NO_EDITS, repeats: [], ...rules }, seconds, lists).map(
    ({ startSeconds, endSeconds }) => `${startSeconds}-${endSeconds}`,
  );
const chapter = (title: string | null, startSeconds = 10, endSeconds: number | null = 20) => ({
  title,
  startSeconds,
  endSeconds,
});

test.each([
  ['Sponsor', 'SPONSOR: Acme', true],
  ['publicite', 'Publicité', true],
  ['ad  break', 'An ad break', true],
  ['[ad]', 'Acme[ad]', true],
  ['広告', '本日の広告です', true],
  ['CM', '本日のCMです', true],
  ['Ad', 'Adam reads', false],
  ['реклама', 'Антиреклама', false],
  ['.*', 'Talk', false],
  ['\u0301', 'Talk', false],
  ['Sponsor', null, false],
])('"%s" skips the chapter "%s": %s', (words, title, isSkipped) => {
  expect(skips({ skipChapters: [words] }, 100, [chapter(title)])).toEqual(
    isSkipped ? ['10-20'] : [],
  );
});

test("the feed's chapters count for a title that the file lacks", () => {
  const feed = [chapter('Sponsor', 15, 25), chapter('Outro', 90, null)];
  expect(skips({ skipChapters: ['sponsor', 'outro'] }, 100, [chapter('Sponsor')], feed)).toEqual([
    '10-20',
    '90-100',
  ]);
});

test('skips that would leave next to nothing are given up, those at the ends first', () => {
  const repeats = [{ startSeconds: 20, endSeconds: 35 }];
  const rules = { skipStartSeconds: 30, skipEndSeconds: 20, repeats };
  expect(skips(rules, 600)).toEqual(['0-35', '580-600']);
  expect(skips(rules, 58)).toEqual(['20-35']);
  expect(skips({ skipChapters: ['ad'] }, 30, [chapter('Ad', 0, null)])).toEqual([]);
});
