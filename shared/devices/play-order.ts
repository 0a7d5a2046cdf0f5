import type { EpisodeFacts } from '../naming/facts.ts';
import type { DeviceProfile } from './profile.ts';

export interface OrderedFile {
  facts: Pick<EpisodeFacts, 'podcast' | 'publishedAt' | 'sortAt' | 'index' | 'place'>;
  /** On the device. */
  path: string;
}

let collator: Intl.Collator | undefined;

/** As a file manager sorts: 2 comes before 10, and case does not count. */
export function compareNames(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b);
}

/** Within a show this is the order of `inShowOrder`, which the library stores. */
const byDate = ({ facts: a }: OrderedFile, { facts: b }: OrderedFile): number => {
  const [first, second] = [a.sortAt ?? a.publishedAt ?? '', b.sortAt ?? b.publishedAt ?? ''];
  const places = (a.place ?? a.index) - (b.place ?? b.index);
  return Number(first > second) - Number(first < second) || places;
};

const ORDERS: Record<DeviceProfile['play_order'], (a: OrderedFile, b: OrderedFile) => number> = {
  oldest: byDate,
  newest: (a, b) => byDate(b, a),
  show: (a, b) => compareNames(a.facts.podcast, b.facts.podcast) || byDate(a, b),
  name: (a, b) => compareNames(a.path, b.path),
};

/** The parts of an episode keep the order in which they are given. */
export function inPlayOrder<Item extends OrderedFile>(
  items: readonly Item[],
  order: DeviceProfile['play_order'],
): Item[] {
  return items.toSorted(ORDERS[order]);
}
