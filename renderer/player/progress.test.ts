import { expect, test } from 'vitest';
import { progressOf } from './progress.ts';

test.each([
  [400, 1200, { text: '13 min left', percent: 33 }],
  [2, 7200, { text: '2 h left', percent: 1 }],
  [1199, 1200, { text: '1 s left', percent: 99 }],
  [400, null, { text: 'At 6:40', percent: null }],
  [400, 60, { text: 'At 6:40', percent: null }],
  [0, 1200, null],
  [null, 1200, null],
])('the progress at %s of %s seconds', (position, duration, expected) => {
  expect(progressOf(position, duration)).toEqual(expected);
});
