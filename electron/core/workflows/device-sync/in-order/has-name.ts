import type { PathCandidates } from '#shared/naming/device-path.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { ATTEMPTS } from '../../../sync/assign-names.ts';
import { realName, type ManifestEntry } from '../../../sync/manifest.ts';

/** Whether a file on the device has one of these names already. */
export function hasName(entry: ManifestEntry, candidates: PathCandidates): boolean {
  const name = realName(entry);
  if (candidates(0) === name) return true;
  const key = collisionKey(name);
  return ATTEMPTS.some((attempt) => collisionKey(candidates(attempt) ?? '') === key);
}
