import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Profiles } from './profiles.ts';
import type { Connected } from './registry.ts';

/**
 * The first profile whose label or marker file the device has. The list's order settles a tie: the
 * user's profiles lead, and Rockbox comes before the players that it runs on.
 */
export function suggestProfile(profiles: Profiles, device: Connected): string | null {
  const files = new Set(device.names.map(collisionKey));
  const labels = [device.label, device.volume?.label ?? ''].map(collisionKey);
  const entry = profiles
    .list()
    .find(
      ({ profile, problem }) =>
        problem === null &&
        (profile.suggest_for_files.some((file) => files.has(collisionKey(file))) ||
          profile.suggest_for_labels.some((part) =>
            labels.some((label) => label.includes(collisionKey(part))),
          )),
    );
  return entry?.profile.name ?? null;
}
