import fc from 'fast-check';
import { expect, test } from 'vitest';
import { subtractStretches, totalSeconds } from '#shared/time-map.ts';
import { seeded } from '#testing/properties.ts';
import { spansByTime } from '../spans.ts';
import { piecesOf } from './pieces.ts';

const LENGTH = 600;
const second = fc.integer({ min: 0, max: LENGTH - 20 });
const skipLists = fc.array(fc.record({ startSeconds: second, endSeconds: second }), {
  maxLength: 4,
});

test('parts are full after the cuts, and hold once all that is neither skipped nor heard', () => {
  fc.assert(
    fc.property(skipLists, fc.oneof(fc.constant(0), second), (skips, heardSeconds) => {
      const kept = subtractStretches([{ startSeconds: 0, endSeconds: LENGTH }], skips);
      const pieces = piecesOf(spansByTime(kept, 60), LENGTH, { skips, heardSeconds });
      const held = pieces.flatMap(({ span, gaps }) =>
        subtractStretches([{ startSeconds: span.start, endSeconds: span.end ?? LENGTH }], gaps),
      );
      const unheard = subtractStretches(kept, [{ startSeconds: 0, endSeconds: heardSeconds }]);
      expect(subtractStretches(unheard, held)).toEqual([]);
      expect(subtractStretches(held, kept)).toEqual([]);
      expect(totalSeconds(held) - totalSeconds(unheard)).toBeLessThanOrEqual(6);
      expect(pieces.slice(1, -1).filter(({ seconds }) => seconds !== 60)).toEqual([]);
      expect(pieces.at(-1)!.part?.number).toBe(pieces.at(-1)!.part?.count);
    }),
    seeded(300),
  );
});

test('a position in the skipped end leaves a few seconds, and one past the end is ignored', () => {
  const spans = [{ start: 0, end: null, title: null }];
  const skips = [{ startSeconds: 500, endSeconds: LENGTH }];
  const spanAt = (heardSeconds: number) =>
    piecesOf(spans, LENGTH, { skips, heardSeconds })[0]!.span;
  expect(spanAt(550)).toMatchObject({ start: 495, end: 500 });
  expect(spanAt(700)).toMatchObject({ start: 0, end: 500 });
});
