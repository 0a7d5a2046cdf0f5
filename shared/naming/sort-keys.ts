import { compareNames } from '../devices/play-order.ts';
import { DAY_MS } from '../numbers.ts';

/*
 * A sort key is what `{order}` stands for: a number or a date, and letters where several episodes
 * share it. "007b" lies between "007" and "008", so an episode fits in without renaming any other.
 */

export interface KeyRequest {
  /** The key of a file that keeps its name. Empty if that name has none. */
  fixed?: string;
  /** The number or date that the key should be. */
  wish: string;
  /** The wish is a neighbour's, so the key has to add letters to it. */
  isBorrowed?: boolean;
}

const LETTERS = 26;
const MAX_LETTERS = 10;
/** Sorts before "000", bytewise and naturally. */
const BEFORE_ZERO = '(0)';
const DATE = /^\d{4}-\d\d-\d\d$/;

const headOf = (key: string): string => key.replace(/[a-z]+$/, '');
const lastNumberOf = (key: string): number => Number(/(\d+)(\.\d+)?[a-z]*$/.exec(key)?.[1]);

/** How many digits a number's key was padded to. Zero for a date. */
export function widthOf(key: string): number {
  return DATE.test(headOf(key)) ? 0 : key.search(/\D|$/);
}

/** Players sort by bytes, ignoring case, or as a file manager does. This holds for all three. */
export function sortsBefore(a: string, b: string): boolean {
  return a < b && a.toLowerCase() < b.toLowerCase() && compareNames(a, b) < 0;
}

export function isSorted(names: readonly string[]): boolean {
  return names.every((name, at) => at === 0 || sortsBefore(names[at - 1] ?? '', name));
}

/** A number that has outgrown its width still sorts last: "999-1000" follows "999". */
export function sortableNumber(value: number, width: number): string {
  const digits = String(value);
  return digits.length <= width
    ? digits.padStart(width, '0')
    : `${'9'.repeat(width)}-${sortableNumber(value, width + 1)}`;
}

/** Keys that sort as the requests are ordered, unless the fixed ones rule that out. */
export function assignSortKeys(requests: readonly KeyRequest[]): string[] {
  const ceilings: (string | null)[] = [];
  for (let at = requests.length - 1; at >= 0; at -= 1)
    ceilings[at] = requests[at]?.fixed || (ceilings[at + 1] ?? null);

  const keys: string[] = [];
  let low: string | null = null;
  let waiting: number[] = [];
  const settle = (high: string | null): void => {
    const group = waiting.flatMap((at) => requests[at] ?? []);
    const found = group.length > 0 ? keysBetween(low, high, group) : null;
    waiting.forEach((at, nth) => (keys[at] = found?.[nth] ?? group[nth]?.wish ?? ''));
    waiting = [];
  };
  requests.forEach(({ fixed, wish, isBorrowed }, at) => {
    if (fixed === undefined && (isBorrowed || !fits(low, [wish], ceilings[at] ?? null))) {
      waiting.push(at);
      return;
    }
    const key = (keys[at] = fixed ?? wish);
    if (key === '') return;
    settle(key);
    low = key;
  });
  settle(null);
  return keys;
}

function fits(low: string | null, keys: readonly string[], high: string | null): boolean {
  return isSorted([low, keys[0], keys.length > 1 ? keys.at(-1) : null, high].filter(isText));
}

const isText = (value: string | null | undefined): value is string => typeof value === 'string';

function keysBetween(
  low: string | null,
  high: string | null,
  group: readonly KeyRequest[],
): string[] | null {
  const counted = low === null ? null : countOn(low, group);
  if (counted && fits(low, counted, high)) return counted;
  // A trailer is "000" where nothing else is, and not "000b".
  const first = group[0]?.wish ?? '';
  if (low === null && group.length === 1 && Number(first) === 0 && fits(low, [first], high))
    return [first];
  const lowHead = low && headOf(low);
  const heads = [first, high && headBefore(high), lowHead, lowHead && `${lowHead}-0`, BEFORE_ZERO];
  for (const head of heads.filter(isText)) {
    const lettersOf = (key: string | null): string | null =>
      key !== null && headOf(key) === head ? key.slice(head.length) : null;
    const letters = lettersBetween(lettersOf(low) ?? '', lettersOf(high), group.length);
    const keys = letters?.map((each) => head + each);
    if (keys && fits(low, keys, high)) return keys;
  }
  return null;
}

/** The numbers after `low`, for episodes whose own numbers would sort before it. */
function countOn(low: string, group: readonly KeyRequest[]): string[] | null {
  const width = widthOf(low);
  const canCount = ({ wish, isBorrowed }: KeyRequest): boolean =>
    !isBorrowed && widthOf(wish) > 0 && wish !== headOf(low);
  if (width === 0 || !group.some(canCount)) return null;
  let value = lastNumberOf(low);
  return group.map(({ wish }) => {
    const own = lastNumberOf(wish);
    value = Math.max(value + 1, own < 10 ** (width + 1) ? own : 0);
    return sortableNumber(value, width);
  });
}

/** The last number or date that can take letters and still sort before `key`. */
function headBefore(key: string): string | null {
  const head = headOf(key);
  if (head !== key) return head;
  if (DATE.test(head)) return new Date(Date.parse(head) - DAY_MS).toISOString().slice(0, 10);
  const value = lastNumberOf(head);
  return value > 0 ? sortableNumber(value - 1, widthOf(head)) : null;
}

/** The shortest that will do. None ends in "a", so that there is always room before each. */
function lettersBetween(low: string, high: string | null, count: number): string[] | null {
  for (let length = 1; length <= MAX_LETTERS; length += 1) {
    const from = valueOf(low, length) + 1;
    const end = high === null ? LETTERS ** length : valueOf(high, length);
    // Below another key, the middle leaves room on both sides.
    const skipped = high === null ? 0 : Math.max(0, Math.floor((end - from) / 2) - count);
    const found: string[] = [];
    for (let value = from + skipped; value < end && found.length < count; value += 1)
      if (value % LETTERS !== 0) found.push(spelled(value, length));
    if (found.length === count) return found;
  }
  return null;
}

function valueOf(letters: string, length: number): number {
  let value = 0;
  for (let at = 0; at < length; at += 1)
    value = value * LETTERS + (at < letters.length ? letters.charCodeAt(at) - 97 : 0);
  return value;
}

function spelled(value: number, length: number): string {
  return value
    .toString(LETTERS)
    .padStart(length, '0')
    .replace(/./g, (digit) => String.fromCharCode(97 + parseInt(digit, LETTERS)));
}
