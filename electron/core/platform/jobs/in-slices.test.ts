import { expect, test } from 'vitest';
import { flatMapInSlices } from './in-slices.ts';

test('keeps every result in order, and lets other work run midway', async () => {
  const numbers = Array.from({ length: 1234 }, (_, at) => at);
  let converted = 0;
  const seen = new Promise((resolve) => setImmediate(() => resolve(converted)));
  const results = await flatMapInSlices(numbers, (number) => {
    converted += 1;
    return [number, -number];
  });
  expect(results).toEqual(numbers.flatMap((number) => [number, -number]));
  expect(await seen).toBeLessThan(numbers.length);
});
