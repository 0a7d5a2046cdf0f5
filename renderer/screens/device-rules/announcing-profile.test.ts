import { expect, test } from 'vitest';
import { parseProfile, storedProfile } from '#shared/devices/profile.ts';
import { announcingCopy } from './announcing-profile.ts';

const SWIM = parseProfile({
  ...{ name: 'Swim', filename_template: '{title}', speed: 1.2 },
  ...{ match_path_contains: 'SWIM', suggest_for_labels: ['Swim'] },
});
const saved = (profile: typeof SWIM) => ({
  profile: parseProfile(storedProfile(profile)),
  origin: 'user' as const,
  problem: null,
});

test('the copy matches no other device, is used again, and never replaces an edited one', () => {
  const copy = announcingCopy(SWIM, [saved(SWIM)]);
  expect(copy).toMatchObject({ name: 'Swim with announcements', announce: true, speed: 1.2 });
  expect(copy).toMatchObject({ match_path_contains: null, suggest_for_labels: [] });
  expect(announcingCopy(SWIM, [saved(copy)])).toEqual(copy);
  expect(announcingCopy(SWIM, [saved({ ...copy, speed: 2 })]).name).toBe(`${copy.name} 2`);
});
