import { setImmediate } from 'node:timers/promises';

const SLICE_SIZE = 500;

/** Like `flatMap`, with a turn for the rest of the main thread after each slice. */
export async function flatMapInSlices<Item, Result>(
  items: readonly Item[],
  convert: (item: Item) => Result | Result[],
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += SLICE_SIZE) {
    for (const result of items.slice(start, start + SLICE_SIZE).flatMap(convert))
      results.push(result);
    await setImmediate();
  }
  return results;
}
