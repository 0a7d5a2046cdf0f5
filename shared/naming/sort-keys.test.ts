import fc from 'fast-check';
import { expect, test } from 'vitest';
import { misordered } from '#testing/ordered-shows.ts';
import { seeded } from '#testing/properties.ts';
import { assignSortKeys, sortableNumber } from './sort-keys.ts';

/** "=" marks a key that is fixed, and "~" one that is borrowed. */
const keysOf = (written: string) =>
  assignSortKeys(
    written.split(' ').map((each) => ({
      wish: each.replace(/^[=~]/, ''),
      fixed: each.startsWith('=') ? each.slice(1) : undefined,
      isBorrowed: each.startsWith('~'),
    })),
  ).join(' ');

test.each([
  ['~000 001 ~001 002', '000 001 001b 002'],
  ['=009 =010 001 002', '009 010 011 012'],
  ['001 002 =001', '000b 000c 001'],
  ['001 002 =000', '(0)b (0)c 000'],
  ['=999 1000 1002', '999 999-1000 999-1002'],
  ['=007 ~007 =007.5', '007 007-0b 007.5'],
  ['2026-05-01 2026-05-01 2026-05-01', '2026-05-01 2026-05-01b 2026-05-01c'],
  ['2026-05-01 =2026-05-01', '2026-04-30b 2026-05-01'],
])('%s gives %s', (wishes, keys) => expect(keysOf(wishes)).toBe(keys));

test('numbers that outgrow their width still sort', () => {
  const names = Array.from({ length: 1200 }, (_, at) => `Show ${sortableNumber(at + 2, 1)}`);
  expect(misordered(['Show', ...names])).toEqual([]);
});

test('wherever episodes come and go, their keys sort and none changes', () => {
  const change = fc.record({
    at: fc.oneof(fc.nat(), fc.constant(0), fc.constant(-1)),
    count: fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 60 })),
    from: fc.constantFrom(0, 1, 5, 990, 9990),
    isBorrowed: fc.boolean(),
    removed: fc.nat(3),
  });
  fc.assert(
    fc.property(fc.array(change, { maxLength: 20, size: 'max' }), (changes) => {
      let keys: string[] = [];
      for (const { at, count, from, isBorrowed, removed } of changes) {
        const held = keys.slice(removed).map((fixed) => ({ fixed, wish: '001' }));
        const added = Array.from({ length: count }, (_, nth) => ({
          wish: String(from + nth).padStart(3, '0'),
          isBorrowed,
        }));
        const requests = held.toSpliced(at < 0 ? Infinity : at % (held.length + 1), 0, ...added);
        keys = assignSortKeys(requests);
        expect(misordered(keys.map((key) => `${key} - Title.mp3`))).toEqual([]);
        expect(keys.filter((_, nth) => requests[nth].fixed)).toEqual(
          held.map(({ fixed }) => fixed),
        );
      }
    }),
    seeded(100),
  );
});
