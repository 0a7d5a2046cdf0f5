import {
  agree,
  differ,
  hoursApart,
  titlesAlike,
  traitsOf,
  type Identifiable,
  type Traits,
} from './traits.ts';

type Test = (a: Traits, b: Traits) => boolean;

/** One way of telling that two items are the same episode. */
interface Rule {
  same: (keyof Traits)[];
  /** No other episode, in the feed or among those stored, may have these traits. */
  unique?: true;
  when?: Test;
  /** The rule counts only if it pairs several episodes at once, as after a move to another host. */
  bulkOnly?: true;
}

const any =
  (...tests: Test[]): Test =>
  (a, b) =>
    tests.some((test) => test(a, b));
const neither =
  (...tests: Test[]): Test =>
  (a, b) =>
    !tests.some((test) => test(a, b));
const both =
  (...tests: Test[]): Test =>
  (a, b) =>
    tests.every((test) => test(a, b));
const sameSize = any(agree('length'), both(agree('duration'), neither(differ('length'))));
/** A time zone read another way moves a date by hours; a daily show's next episode is a day later. */
const sameDay: Test = (a, b) => hoursApart(a, b) < 23;

/** The surest rule comes first. Later rules skip the episodes that are already paired. */
const RULES: Rule[] = [
  { same: ['guid', 'url', 'title', 'date'] },
  { same: ['guid', 'title', 'date'] },
  { same: ['url', 'title', 'date'] },
  { same: ['guid', 'url', 'date'] },
  // Before the guid alone, which some feeds number by position.
  { same: ['file', 'title', 'date'] },
  { same: ['title', 'date'] },
  { same: ['guid', 'url', 'title'], unique: true },
  // With another title and date, a guid has been reused, even where the URL has been too.
  { same: ['guid'], unique: true, when: any(agree('title'), agree('date')) },
  { same: ['guid'], unique: true, when: both(titlesAlike, any(agree('file'), sameDay)) },
  { same: ['guid', 'file'], unique: true, when: neither(differ('date')) },
  { same: ['guid', 'date'], unique: true },
  { same: ['url', 'date'], unique: true },
  { same: ['file', 'date'], unique: true, when: any(titlesAlike, sameSize) },
  {
    same: ['file', 'title'],
    unique: true,
    when: neither(differ('length'), both(differ('guid'), differ('date'))),
  },
  { same: ['file', 'title'], unique: true, when: neither(differ('length')), bulkOnly: true },
  {
    same: ['url'],
    unique: true,
    when: both(
      neither(differ('date'), differ('length')),
      any(titlesAlike, neither(differ('guid'))),
    ),
  },
  { same: ['date'], unique: true, when: both(titlesAlike, any(sameSize, neither(differ('guid')))) },
  { same: ['date'], unique: true, when: any(titlesAlike, agree('length')), bulkOnly: true },
  {
    same: ['title'],
    unique: true,
    when: both(sameDay, any(agree('length'), neither(differ('guid'), differ('date')))),
  },
  { same: ['title'], unique: true, when: any(sameDay, agree('length')), bulkOnly: true },
  // Feeds with no dates, whose repeated guids and titles leave only the order to go by.
  { same: ['url', 'title'], when: neither(differ('date')) },
];

/** For each incoming episode, the index of the matching stored episode, or null if it is new. */
export function matchEpisodes(
  stored: readonly Identifiable[],
  incoming: readonly Identifiable[],
): (number | null)[] {
  if (stored.length === 0) return incoming.map(() => null);
  const old = stored.map(traitsOf);
  const fresh = incoming.map(traitsOf);
  const matches = fresh.map((): number | null => null);
  const taken = new Set<number>();
  for (const rule of RULES) {
    if (taken.size === Math.min(old.length, fresh.length)) break;
    const pairs = pairUp(rule, groupBy(old, rule), groupBy(fresh, rule), {
      isOldFree: (at) => !taken.has(at),
      isFreshFree: (at) => matches[at] === null,
    }).filter(([from, to]) => rule.when?.(old[from] as Traits, fresh[to] as Traits) ?? true);
    if (rule.bulkOnly && pairs.length < 2) continue;
    for (const [from, to] of pairs) {
      matches[to] = from;
      taken.add(from);
    }
  }
  return matches;
}

/** Drops the items that a feed lists twice. Items with different guids are never repeats. */
export function withoutRepeats<Item extends Identifiable>(items: readonly Item[]): Item[] {
  if (new Set(items.map(({ guid }) => guid)).size === items.length) return [...items];
  const seen = new Set<string>();
  return items.filter((item) => {
    const { guid, title, date, url, file } = traitsOf(item);
    const key = JSON.stringify([guid, title, date, guid === null || date === null ? url : file]);
    return !seen.has(key) && seen.add(key);
  });
}

function groupBy(episodes: readonly Traits[], { same }: Rule): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  episodes.forEach((traits, at) => {
    if (same.some((trait) => traits[trait] === null)) return;
    const key = same.map((trait) => traits[trait]).join('\0');
    const group = groups.get(key);
    if (group) group.push(at);
    else groups.set(key, [at]);
  });
  return groups;
}

function pairUp(
  rule: Rule,
  old: ReadonlyMap<string, number[]>,
  fresh: ReadonlyMap<string, number[]>,
  { isOldFree, isFreshFree }: Record<'isOldFree' | 'isFreshFree', (at: number) => boolean>,
): [from: number, to: number][] {
  return [...fresh].flatMap(([key, freshGroup]) => {
    const oldGroup = old.get(key) ?? [];
    if (rule.unique && (oldGroup.length > 1 || freshGroup.length > 1)) return [];
    const free = oldGroup.filter(isOldFree);
    return freshGroup
      .filter(isFreshFree)
      .slice(0, free.length)
      .map((to, at): [number, number] => [free[at] as number, to]);
  });
}
