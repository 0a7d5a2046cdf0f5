import { setImmediate } from 'node:timers/promises';

const SLICE_SIZE = 500;

/** Like `flatMap`, but yields to the event loop after each slice of items. */
export async function flatMapInSlices<Item, Result>(
  items: readonly Item[],
  convert: (item: Item) => Result | Result[] | Promise<Result | Result[]>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += SLICE_SIZE) {
    const converted = items.slice(start, start + SLICE_SIZE).map(async (item) => convert(item));
    results.push(...((await Promise.all(converted)).flat() as Result[]));
    await setImmediate();
  }
  return results;
}
