import { formatBytes, formatDuration, plural } from '../format.ts';
import type { DeviceRules } from './rules.ts';

const ORDER_WORDS: Record<NonNullable<DeviceRules['playOrder']>, string> = {
  oldest: 'oldest plays first',
  newest: 'newest plays first',
  show: 'plays show by show',
  turns: 'shows take turns',
  manual: 'ordered by hand',
};

/** A show keeps its own rules while it is not chosen, but they do not count then. */
function countOwnRules({ byShow, showIds, tags, playlistIds }: DeviceRules): number {
  const mayBeAnyShow = tags.length > 0 || showIds.length + playlistIds.length === 0;
  return Object.entries(byShow).filter(
    ([id, { perShow, pick }]) =>
      (perShow !== undefined || pick !== undefined) && (mayBeAnyShow || showIds.includes(id)),
  ).length;
}

/** One line, such as "Newest 3 unplayed of each show · 2 shows · up to 4.0 GB". */
export function summariseRules(rules: DeviceRules): string {
  const { showIds, tags, playlistIds, perShow, budgetBytes, budgetHours } = rules;
  const sources = [
    showIds.length > 0 && plural(showIds.length, 'show'),
    tags.length > 0 && `shows tagged ${tags.join(' or ')}`,
  ].filter(Boolean);
  const playlists = playlistIds.length > 0 && plural(playlistIds.length, 'playlist');
  const amount = perShow === null ? 'Unplayed episodes' : `The ${rules.pick} ${perShow} unplayed`;
  const everyShow =
    perShow === null ? 'Every downloaded, unplayed episode' : `${amount} of each show`;
  const ofShows =
    sources.length > 0 ? `${amount} of ${sources.join(' and ')}` : !playlists && everyShow;
  const budgets = [
    budgetBytes !== null && formatBytes(budgetBytes),
    budgetHours !== null && formatDuration(budgetHours * 3600),
  ].filter(Boolean);
  const ownRules = countOwnRules(rules);
  const skipped = [rules.skipTrailers && 'trailers', rules.skipBonus && 'bonus episodes'].filter(
    Boolean,
  );
  return [
    ofShows,
    playlists,
    ownRules > 0 && `own rules for ${plural(ownRules, 'show')}`,
    skipped.length > 0 && `no ${skipped.join(' or ')}`,
    budgets.length > 0 && `up to ${budgets.join(' and ')}`,
    rules.keepFreeBytes > 0 && `${formatBytes(rules.keepFreeBytes)} kept free`,
    rules.playOrder !== null && ORDER_WORDS[rules.playOrder],
    rules.heardAfterDays !== null && `heard after ${plural(rules.heardAfterDays, 'day')}`,
    rules.deletedIsPlayed && 'deleted counts as played',
    rules.ejectAfterAutoSync && 'ejects after auto-sync',
    rules.verify && 'copies read back',
  ]
    .filter(Boolean)
    .join(' · ');
}
