import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '#testing/properties.ts';
import {
  fileSeconds,
  packTimeMap,
  subtractStretches,
  toFileSeconds,
  toSourceSeconds,
  unpackTimeMap,
} from './time-map.ts';

const LENGTH = 120;
const second = fc.integer({ min: 0, max: LENGTH });
const edits = fc.record({
  cuts: fc.array(fc.record({ startSeconds: second, endSeconds: second }), { maxLength: 6 }),
  leadSeconds: fc.constantFrom(0, 2.5, 7),
  speed: fc.constantFrom(0.5, 1, 1.3, 4),
});

test('a time map agrees with playing the episode second by second, both ways', () => {
  fc.assert(
    fc.property(edits, ({ cuts, leadSeconds, speed }) => {
      const kept = subtractStretches([{ startSeconds: 0, endSeconds: LENGTH }], cuts);
      const map = unpackTimeMap(packTimeMap({ leadSeconds, kept, speed }));
      let clock = leadSeconds;
      for (let middle = 0.5; middle < LENGTH; middle += 1) {
        const isCut = cuts.some((cut) => cut.startSeconds < middle && middle < cut.endSeconds);
        const inFile = isCut ? clock : clock + 0.5 / speed;
        const errors = [
          toFileSeconds(map, middle) - inFile,
          isCut ? 0 : toSourceSeconds(map, inFile) - middle,
        ];
        if (!errors.every((error) => Math.abs(error) < 1e-6)) return false;
        if (!isCut) clock += 1 / speed;
      }
      expect(fileSeconds(map)).toBeCloseTo(clock, 6);
      expect(toSourceSeconds(map, leadSeconds / 2)).toBe(kept[0]?.startSeconds ?? 0);
      expect(toSourceSeconds(map, clock + 9)).toBe(kept.at(-1)?.endSeconds ?? 0);
      return true;
    }),
    seeded(300),
  );
});

test('packing hundreds of cuts does not add up their rounding', () => {
  const kept = Array.from({ length: 600 }, (_, at) => ({
    startSeconds: at * 6.0004,
    endSeconds: at * 6.0004 + 5.0004,
  }));
  const packed = packTimeMap({ leadSeconds: 0, kept, speed: 1 });
  expect(unpackTimeMap(packed).kept.at(-1)!.endSeconds).toBeCloseTo(kept.at(-1)!.endSeconds, 2);
  expect(packed.steps.length).toBeLessThan(7000);
});
