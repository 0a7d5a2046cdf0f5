import { foldText } from '#shared/fold-text.ts';
import { plural } from '#shared/format.ts';
import { DAY_MS } from '#shared/numbers.ts';
import type { UpkeepRules } from '#shared/upkeep-rules.ts';

const MB = 1_000_000;

/** An episode that is on disk, or that could be downloaded. */
export interface Item {
  id: string;
  showId: string;
  title: string;
  podcastTitle: string;
  rules: UpkeepRules;
  isHeld: boolean;
  isSpared: boolean;
  bytes: number;
  seconds: number | null;
  playedAt: string | null;
  downloadedAt: string | null;
}

export interface Plan {
  download: Item[];
  remove: { item: Item; reason: string }[];
}

export interface Limits {
  diskBudgetMb: number | null;
  now: number;
  /** How long a played episode stays, so that the mark can be taken back. */
  graceMs: number;
}

/** `items` come newest first. What is removed assumes that the downloads have come. */
export function planUpkeep(items: readonly Item[], limits: Limits): Plan {
  const left = new Map<Item, string>();
  const staying = (among: readonly Item[]): Item[] => among.filter((item) => !left.has(item));
  const leave = (among: readonly Item[], reason: string): void =>
    among.forEach((item) => left.set(item, reason));

  const shows = new Map<string, Item[]>();
  for (const item of items) {
    const reason = item.isHeld ? whyExpired(item, limits) : isWanted(item) ? null : 'filtered';
    if (reason !== null) left.set(item, reason);
    else if (!shows.get(item.showId)?.push(item)) shows.set(item.showId, [item]);
  }
  for (const episodes of shows.values()) {
    const { keep, show_budget_mb: budget } = (episodes[0] as Item).rules;
    const counted = episodes.filter(({ isSpared }) => !isSpared);
    if (keep !== null)
      leave(
        overflow(counted, keep, () => 1),
        `more than ${plural(keep, 'episode')}`,
      );
    leave(overBudget(staying(episodes), budget), "over the show's budget");
  }
  leave(overBudget(staying(items), limits.diskBudgetMb), 'over the disk budget');
  return {
    download: staying(items).filter(({ isHeld }) => !isHeld),
    remove: [...left].flatMap(([item, reason]) => (item.isHeld ? { item, reason } : [])),
  };
}

function whyExpired(item: Item, { now, graceMs }: Limits): string | null {
  const { delete_played, delete_after_days: days } = item.rules;
  const age = (time: string | null): number => (time === null ? -1 : now - Date.parse(time));
  if (item.isSpared) return null;
  if (delete_played && age(item.playedAt) >= graceMs) return 'played';
  if (days === null || age(item.downloadedAt) < days * DAY_MS) return null;
  return `downloaded over ${plural(days, 'day')} ago`;
}

/** An episode of unknown length passes the length filters. */
function isWanted({ title, seconds, rules }: Item): boolean {
  const has = (word: string): boolean => foldText(title).includes(foldText(word));
  if (rules.title_lacks.some(has)) return false;
  if (rules.title_has.length > 0 && !rules.title_has.some(has)) return false;
  if (!seconds) return true;
  const minutes = seconds / 60;
  return minutes >= (rules.min_minutes ?? 0) && minutes <= (rules.max_minutes ?? Infinity);
}

function overBudget(items: readonly Item[], megabytes: number | null): Item[] {
  return megabytes === null ? [] : overflow(items, megabytes * MB, ({ bytes }) => bytes);
}

/** The order in which items get room. Those of rank 0 stay even without it. */
function rank({ isHeld, isSpared, rules, playedAt }: Item): number {
  const skipsNew = rules.when_full === 'skip-new';
  if (isHeld && (isSpared || skipsNew)) return 0;
  if (skipsNew) return 3;
  return playedAt === null ? 1 : 2;
}

/** One that is too large is passed over, so that it does not push out all the others. */
function overflow(items: readonly Item[], room: number, sizeOf: (item: Item) => number): Item[] {
  let used = 0;
  return items
    .toSorted((a, b) => rank(a) - rank(b))
    .filter((item) => {
      if (rank(item) > 0 && used + sizeOf(item) > room) return true;
      used += sizeOf(item);
      return false;
    });
}
