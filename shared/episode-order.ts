import { compareNames } from './devices/play-order.ts';

/** What an episode's place in its show is decided by. */
export interface Orderable {
  title: string;
  published_at: string | null;
  season: number | null;
  number: number | null;
}

export interface Ordered<Episode> {
  episode: Episode;
  /** Its date, or for an episode without one, that of the episode before it. */
  sortAt: string | null;
}

const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);
const bySeason = (a: Orderable, b: Orderable): number => (a.season ?? 0) - (b.season ?? 0);
const byNumber = (a: Orderable, b: Orderable): number =>
  bySeason(a, b) || (a.number ?? -1) - (b.number ?? -1);
const byTitle = (a: Orderable, b: Orderable): number => compareNames(a.title, b.title);
const byNumberAndTitle = (a: Orderable, b: Orderable): number => byNumber(a, b) || byTitle(a, b);
const isNumbered = ({ number }: Orderable): boolean => number !== null;
const hasSeason = ({ season }: Orderable): boolean => season !== null;

/**
 * A show's episodes in the order to hear them: by date, then season, number and title. `listed` is
 * the feed's own order, oldest first, which places the episodes that have nothing else to go by.
 */
export function inShowOrder<Episode extends Orderable>(
  listed: readonly Episode[],
): Ordered<Episode>[] {
  const dateByNumber = datesByNumber(listed);
  let previous: string | null = null;
  const timed = listed.map((episode) => ({
    episode,
    sortAt: (previous =
      episode.published_at ??
      (dateByNumber && isNumbered(episode) ? dateByNumber(episode) : previous)),
  }));
  timed.sort((a, b) => compareText(a.sortAt ?? '', b.sortAt ?? ''));
  return [...Map.groupBy(timed, ({ sortAt }) => sortAt)].flatMap(([sortAt, tied]) =>
    tied.length === 1
      ? tied
      : breakTies(tied.map(({ episode }) => episode)).map((episode) => ({ episode, sortAt })),
  );
}

/** Dates, numbers or titles tell which way a feed runs. Failing those, only a serial starts at the top. */
export function listsOldestFirst(items: readonly Orderable[], isSerial: boolean): boolean {
  const dates = items.flatMap((item) => item.published_at ?? []);
  const trend =
    compareText(dates.at(-1) ?? '', dates[0] ?? '') ||
    trendOf(items.filter(isNumbered), byNumber) ||
    trendOf(items.filter(hasSeason), bySeason) ||
    seriesIn(items).reduce((sum, series) => sum + trendOf(series, byTitle), 0);
  return trend === 0 ? isSerial : trend > 0;
}

/** The steps up, less the steps down. */
function trendOf(items: readonly Orderable[], compare: typeof byNumber): number {
  return items.reduce((sum, item, at) => sum + Math.sign(compare(item, items[at - 1] ?? item)), 0);
}

/** Finds the date of the last dated episode with a lower number. Null unless numbers and dates agree. */
function datesByNumber(
  listed: readonly Orderable[],
): ((episode: Orderable) => string | null) | null {
  if (!listed.some((each) => each.published_at === null && isNumbered(each))) return null;
  const dated = listed
    .filter((each) => each.published_at !== null && isNumbered(each))
    .sort((a, b) => compareText(a.published_at ?? '', b.published_at ?? '') || byNumber(a, b));
  if (dated.length === 0 || dated.some((each, at) => byNumber(dated[at - 1] ?? each, each) > 0))
    return null;
  return (episode) => {
    let [low, high] = [0, dated.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (byNumber(dated[middle] ?? episode, episode) <= 0) low = middle + 1;
      else high = middle;
    }
    return dated[low - 1]?.published_at ?? null;
  };
}

/** The alphabet says less about an undated episode than its place in the feed does. */
function breakTies<Episode extends Orderable>(tied: Episode[]): Episode[] {
  const slotOf = new Map(tied.map((episode, at) => [episode, at]));
  const bySlot = (a: Episode, b: Episode): number => (slotOf.get(a) ?? 0) - (slotOf.get(b) ?? 0);
  // The members trade places with each other, and the rest stay where they are.
  const sortAmong = (members: readonly Episode[], compare: typeof byNumber): void => {
    const sorted = members.toSorted(compare);
    const slots = members.map((each) => slotOf.get(each) ?? 0).sort((a, b) => a - b);
    sorted.forEach((episode, at) => slotOf.set(episode, slots[at] ?? 0));
  };
  sortAmong(
    tied.filter((each) => each.published_at !== null),
    byNumberAndTitle,
  );
  for (const series of seriesIn(tied)) if (!series.every(isNumbered)) sortAmong(series, byTitle);
  sortAmong(tied.filter(isNumbered), byNumberAndTitle);
  sortAmong(tied.filter(hasSeason).sort(bySlot), bySeason);
  return tied.sort(bySlot);
}

/** Episodes of one season whose titles count, as "Part 1" and "Part 2: The end" do. */
function seriesIn<Episode extends Orderable>(episodes: readonly Episode[]): Episode[][] {
  const counting = episodes.filter(({ title }) => /\d/.test(title));
  const groups = Map.groupBy(
    counting,
    ({ season, title }) => `${season} ${title.slice(0, title.search(/\d/)).toLowerCase()}`,
  );
  return [...groups.values()].filter(
    (series) =>
      new Set(series.map(({ title }) => title.match(/\d+/g)?.join())).size === series.length,
  );
}
