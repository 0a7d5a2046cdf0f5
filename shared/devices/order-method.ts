import { rootFolderOf } from '../naming/device-path.ts';
import { parseTemplate } from '../naming/template.ts';
import type { DeviceProfile } from './profile.ts';
import type { DeviceRules } from './rules.ts';

/**
 * How a player is brought to play in a device's order:
 * - `folders`: it plays folder by folder, and the order holds within each.
 * - `playlist`: a playlist of all episodes is written.
 * - `numbers`: all files go into one folder, with a number in front of their names.
 */
export type OrderMethod = 'folders' | 'playlist' | 'numbers';

export const ORDER_PLAYLIST = 'All episodes';

export function orderMethodOf(
  profile: DeviceProfile | null,
  playOrder: DeviceRules['playOrder'],
): OrderMethod {
  if (playOrder === null) return 'folders';
  if (hasSubfolders(profile) ? playOrder === 'show' : profile?.keep_order) return 'folders';
  return profile === null || profile.playlist_format === 'none' ? 'numbers' : 'playlist';
}

function hasSubfolders(profile: DeviceProfile | null): boolean {
  if (profile === null) return true;
  const rootDepth = rootFolderOf(profile).split('/').filter(Boolean).length;
  return (
    profile.preserve_structure &&
    (profile.max_folder_depth ?? Infinity) > rootDepth &&
    parseTemplate(profile.filename_template).length > 1
  );
}
