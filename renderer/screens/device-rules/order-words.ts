import { ORDER_PLAYLIST, orderMethodOf } from '#shared/devices/order-method.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';

type PlayOrder = DeviceRules['playOrder'];

export const ORDER_LABELS: Record<NonNullable<PlayOrder> | DeviceProfile['play_order'], string> = {
  oldest: 'Oldest first',
  newest: 'Newest first',
  show: 'Show by show',
  turns: 'Shows take turns',
  manual: 'By hand',
  name: 'By file name',
};

function describeMethod(profile: DeviceProfile | null, order: PlayOrder): string {
  const method = orderMethodOf(profile, order);
  if (method === 'playlist') return `On the player, choose the playlist “${ORDER_PLAYLIST}”.`;
  if (method === 'numbers') return 'All episodes go into one folder, with numbered names.';
  // Only a player with a single folder can keep any order without help.
  return orderMethodOf(profile, 'turns') === 'folders'
    ? 'The files are arranged in this order, and the player follows it.'
    : 'The player goes folder by folder, and the order holds within each.';
}

/** What a play order means for this player. `synced` is the order of the files that it holds, if any. */
export function explainOrder(
  profile: DeviceProfile | null,
  order: PlayOrder,
  synced?: PlayOrder,
): string {
  const renames =
    synced !== undefined &&
    synced !== order &&
    [synced, order].some((each) => orderMethodOf(profile, each) === 'numbers');
  return [
    order === 'manual' && 'Arrange the episodes under “On the device”.',
    describeMethod(profile, order),
    renames && 'The next sync renames files, so the player may lose its bookmarks.',
  ]
    .filter(Boolean)
    .join(' ');
}
