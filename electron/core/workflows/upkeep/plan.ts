import type { UpkeepAction } from '#shared/contract/upkeep.ts';
import { foldText } from '#shared/fold-text.ts';
import { plural } from '#shared/format.ts';
import { DAY_MS } from '#shared/numbers.ts';
import type { UpkeepRules } from '#shared/upkeep-rules.ts';

const MB = 1_000_000;

/** An episode that is on disk, or that could be downloaded. */
export interface UpkeepItem {
  id: string;
  showId: string;
  title: string;
  podcastTitle: string;
  rules: UpkeepRules;
  isDownloaded: boolean;
  /** Never deleted automatically, as with a favourite or a pinned episode. */
  isSpared: boolean;
  bytes: number;
  seconds: number | null;
  playedAt: string | null;
  downloadedAt: string | null;
}

export interface UpkeepPlan {
  download: UpkeepItem[];
  remove: { item: UpkeepItem; reason: string }[];
}

export interface Limits {
  diskBudgetMb: number | null;
  now: number;
  /** How long a played episode stays, so that the mark can be taken back. */
  graceMs: number;
}

export const actionOn = (
  { id, title, podcastTitle }: Pick<UpkeepItem, 'id' | 'title' | 'podcastTitle'>,
  kind: UpkeepAction['kind'],
  reason: string,
): UpkeepAction => ({ kind, episodeId: id, title, podcastTitle, reason });

/** `items` come newest first. The removals assume that the planned downloads have finished. */
export function planUpkeep(items: readonly UpkeepItem[], limits: Limits): UpkeepPlan {
  const excluded = new Map<UpkeepItem, string>();
  const remaining = (among: readonly UpkeepItem[]): UpkeepItem[] =>
    among.filter((item) => !excluded.has(item));
  const exclude = (among: readonly UpkeepItem[], reason: string): void =>
    among.forEach((item) => excluded.set(item, reason));

  const shows = new Map<string, UpkeepItem[]>();
  for (const item of items) {
    const reason = item.isDownloaded ? whyExpired(item, limits) : whyUnwanted(item);
    if (reason !== null) excluded.set(item, reason);
    else if (!shows.get(item.showId)?.push(item)) shows.set(item.showId, [item]);
  }
  for (const episodes of shows.values()) {
    const { keep, show_budget_mb: budget } = (episodes[0] as UpkeepItem).rules;
    const counted = episodes.filter(({ isSpared }) => !isSpared);
    if (keep !== null) {
      const surplus = overflow(counted, keep, () => 1);
      exclude(surplus, `more than ${plural(keep, 'episode')}`);
    }
    exclude(overBudget(remaining(episodes), budget), "over the show's budget");
  }
  exclude(overBudget(remaining(items), limits.diskBudgetMb), 'over the disk budget');
  return {
    download: remaining(items).filter(({ isDownloaded }) => !isDownloaded),
    remove: [...excluded].flatMap(([item, reason]) => (item.isDownloaded ? { item, reason } : [])),
  };
}

function whyExpired(item: UpkeepItem, { now, graceMs }: Limits): string | null {
  const { delete_played, delete_after_days: days } = item.rules;
  const age = (time: string | null): number => (time === null ? -1 : now - Date.parse(time));
  if (item.isSpared) return null;
  if (delete_played && age(item.playedAt) >= graceMs) return 'played';
  if (days === null || age(item.downloadedAt) < days * DAY_MS) return null;
  return `downloaded over ${plural(days, 'day')} ago`;
}

const whyUnwanted = (item: UpkeepItem): string | null => (isWanted(item) ? null : 'filtered');

/** An episode of unknown length passes the length filters. */
function isWanted({ title, seconds, rules }: UpkeepItem): boolean {
  const has = (word: string): boolean => foldText(title).includes(foldText(word));
  if (rules.title_lacks.some(has)) return false;
  if (rules.title_has.length > 0 && !rules.title_has.some(has)) return false;
  if (!seconds) return true;
  const minutes = seconds / 60;
  return minutes >= (rules.min_minutes ?? 0) && minutes <= (rules.max_minutes ?? Infinity);
}

function overBudget(items: readonly UpkeepItem[], megabytes: number | null): UpkeepItem[] {
  return megabytes === null ? [] : overflow(items, megabytes * MB, ({ bytes }) => bytes);
}

/** The order in which items get room. Items of rank 0 stay even if there is no room. */
function rank({ isDownloaded, isSpared, rules, playedAt }: UpkeepItem): number {
  const skipsNew = rules.when_full === 'skip-new';
  if (isDownloaded && (isSpared || skipsNew)) return 0;
  if (skipsNew) return 3;
  return playedAt === null ? 1 : 2;
}

/** The items that do not fit. A large item is skipped, so that it does not push out all the others. */
function overflow(
  items: readonly UpkeepItem[],
  room: number,
  sizeOf: (item: UpkeepItem) => number,
): UpkeepItem[] {
  let used = 0;
  return items
    .toSorted((a, b) => rank(a) - rank(b))
    .filter((item) => {
      if (rank(item) > 0 && used + sizeOf(item) > room) return true;
      used += sizeOf(item);
      return false;
    });
}
