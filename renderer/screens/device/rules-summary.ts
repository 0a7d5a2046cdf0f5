import type { DeviceRules } from '#shared/devices/rules.ts';
import { formatBytes, formatDuration, plural } from '#shared/format.ts';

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
  return [
    ofShows,
    playlists,
    budgets.length > 0 && `up to ${budgets.join(' and ')}`,
    rules.keepFreeBytes > 0 && `${formatBytes(rules.keepFreeBytes)} kept free`,
    rules.deletedIsPlayed && 'deleted counts as played',
    rules.verify && 'copies read back',
  ]
    .filter(Boolean)
    .join(' · ');
}
