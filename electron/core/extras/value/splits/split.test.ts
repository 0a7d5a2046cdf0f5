import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nodeKey } from '#testing/lightning.ts';
import { seeded } from '#testing/properties.ts';
import { blockOf, segmentsOf, timeSplitAt } from './blocks.ts';
import { splitAmount } from './split.ts';

const node = (name: string, split?: number, more = {}) => ({
  name,
  type: 'node',
  address: nodeKey(name),
  split,
  ...more,
});
const amounts = (...input: Parameters<typeof splitAmount>) =>
  Object.fromEntries(splitAmount(...input).map(({ name, msat }) => [name, msat]));
const LOCAL = [node('Ana', 120), node('Bo', 60), node('host', 20, { fee: true })];
const GUESTS = [node('singer', 3), node('label', 1)];

test('splits are relative shares, and fees are taken before a time split', () => {
  expect(amounts(11_000, [node('a', 50), node('b', 60)])).toEqual({ a: 5000, b: 6000 });
  expect(amounts(100_000, LOCAL)).toEqual({ Ana: 60_000, Bo: 30_000, host: 10_000 });
  const during = (percentage: number) =>
    amounts(100_000, LOCAL, { recipients: GUESTS, percentage, remote: null });
  expect(during(80)).toEqual({
    Ana: 12_000,
    Bo: 6000,
    host: 10_000,
    singer: 54_000,
    label: 18_000,
  });
  expect(during(250)).toEqual({ host: 10_000, singer: 67_500, label: 22_500 });
  expect(during(-5)).toEqual(amounts(100_000, LOCAL));
});

test('leftovers go to the largest remainders, and odd shares are handled', () => {
  expect(amounts(1000, [node('a', 1), node('b', 1), node('c', 1)])).toEqual({
    a: 334,
    b: 333,
    c: 333,
  });
  expect(amounts(1000, [node('a', 1), node('b', 2), node('c', 0)])).toEqual({ a: 333, b: 667 });
  expect(amounts(1000, [node('a', 0.5), node('b', 99.5)])).toEqual({ a: 5, b: 995 });
  expect(amounts(1000, [node('alone', 0, { fee: true })])).toEqual({ alone: 1000 });
  expect(() => splitAmount(1000, [node('a', 0), node('b', 0)])).toThrow('nobody');
  expect(() => splitAmount(1000, Array(201).fill(node('a', 1)))).toThrow('more than 200');
});

test.each([
  [{ address: undefined }, 'no address'],
  [{ address: 'abc' }, 'not a node key'],
  [{ type: 'lnaddress', address: 'a@b/c' }, 'not a Lightning address'],
  [{ type: 'lnaddress', address: '..@b.example' }, 'not a Lightning address'],
  [{ type: 'paypal' }, 'neither'],
  [{ customKey: '696969' }, 'only one of'],
  [{ customKey: '12', customValue: 'x' }, '65536'],
  [{ customKey: '7629169', customValue: 'x' }, 'reserved'],
  [{ split: -1 }, 'number of shares'],
  [{ split: undefined }, 'number of shares'],
])('names what is wrong with %o', (fault, words) => {
  const [bad, good] = splitAmount(1000, [node('bad', 1, fault), node('good', 1)]);
  expect(bad?.problem).toContain(words);
  expect(good?.problem).toBeNull();
});

test('splits always add up, and each is within a millisat of its exact part', () => {
  const split = fc.oneof(
    fc.nat(100),
    fc.nat(1e9),
    fc.nat(9999).map((n) => n / 100),
    fc.maxSafeNat(),
  );
  const people = (minLength: number) =>
    fc.array(fc.record({ split, fee: fc.boolean() }), { minLength, maxLength: 12 });
  const total = (list: { split: number }[]) => list.reduce((sum, each) => sum + each.split, 0);
  const msats = fc.oneof(fc.nat(50), fc.integer({ min: 0, max: 1e11 }));
  fc.assert(
    fc.property(msats, people(2), people(0), fc.nat(100), (msat, local, guests, percentage) => {
      fc.pre(total(local) > 0 && guests.length !== 1);
      const named = (list: typeof local, prefix: string) =>
        list.map((each, at) => node(prefix + at, each.split, each));
      const got = amounts(msat, named(local, 'l'), {
        recipients: named(guests, 'g'),
        percentage,
        remote: null,
      });
      const parts = Object.values<number>(got);
      expect(parts.every((part) => Number.isInteger(part) && part >= 0)).toBe(true);
      expect(parts.reduce((a, b) => a + b, 0)).toBe(msat);

      const away = total(guests) > 0 ? percentage / 100 : 0;
      const afterFees = (msat * total(local.filter(({ fee }) => !fee))) / total(local);
      const exact = [
        ...local.map(
          (each, at) =>
            [`l${at}`, ((msat * each.split) / total(local)) * (each.fee ? 1 : 1 - away)] as const,
        ),
        ...guests.map(
          (each, at) => [`g${at}`, (afterFees * away * each.split) / (total(guests) || 1)] as const,
        ),
      ];
      for (const [name, part] of exact)
        expect(Math.abs((got[name] ?? 0) - part)).toBeLessThan(1.001);
    }),
    seeded(2000),
  );
});

test('a time split holds from its start to before its end, and the later start wins', () => {
  const block = {
    timeSplits: [
      { startTime: 20, duration: 5 },
      { startTime: 10, duration: 20 },
    ],
  };
  expect([9.999, 10, 20, 25, 30].map((at) => timeSplitAt(block, at))).toEqual([-1, 1, 0, 1, -1]);
  expect(
    segmentsOf(block, { from: 5.5, to: 27 }).map(({ timeSplit, ms }) => [timeSplit, ms]),
  ).toEqual([
    [-1, 4500],
    [1, 10_000],
    [0, 5000],
    [1, 2000],
  ]);
});

test("an episode's block replaces the show's, even one that is not Lightning", () => {
  const own = { type: 'lightning', recipients: GUESTS };
  const show = {
    podcast: {
      values: [
        { type: 'hive', recipients: LOCAL },
        { type: 'lightning', recipients: LOCAL },
      ],
    },
  };
  expect(blockOf(show, { podcast: {} })).toBe(show.podcast.values[1]);
  expect(blockOf(show, { podcast: { values: [own] } })).toBe(own);
  expect(blockOf(show, { podcast: { values: [{ ...own, type: 'hive' }] } })).toBeUndefined();
});
