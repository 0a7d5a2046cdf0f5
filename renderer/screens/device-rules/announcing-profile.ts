import type { ProfileEntry } from '#shared/contract/profiles.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';

/** Any other kind may have none: Sony makes Walkmans for swimming, and a generic player may be anything. */
const WITH_SCREEN = new Set([
  'Innioasis Y1',
  'Innioasis Y1 flat',
  'Rockbox',
  'SanDisk Clip',
  'Car stereo',
]);
const SUFFIX = ' with announcements';
/** A profile's name has up to 100 characters, with the suffix and a number. */
const MAX_STEM_LENGTH = 75;

export const mayLackScreen = (profileName: string): boolean =>
  profileName !== '' && !WITH_SCREEN.has(profileName);

/**
 * A copy of the profile that announces, so that other devices with that profile stay as they are.
 * It matches no device by itself. An earlier copy is used again, unless it has been edited.
 */
export function announcingCopy(
  profile: DeviceProfile,
  entries: readonly ProfileEntry[],
): DeviceProfile {
  for (let number = 1; ; number += 1) {
    const copy = {
      ...profile,
      name: `${profile.name.slice(0, MAX_STEM_LENGTH)}${SUFFIX}${number > 1 ? ` ${number}` : ''}`,
      announce: true,
      match_path_contains: null,
      suggest_for_labels: [],
      suggest_for_files: [],
    };
    const taken = entries.find((entry) => entry.profile.name === copy.name);
    if (!taken || (!taken.problem && JSON.stringify(taken.profile) === JSON.stringify(copy)))
      return copy;
  }
}
