import { expect, test } from 'vitest';
import { parseProfile } from '#shared/devices/profile.ts';
import { explainOrder } from './order-words.ts';

const profileWith = (fields: object) =>
  parseProfile({
    name: 'Player',
    filename_template: '{podcast}/{title}.{ext}',
    preserve_structure: true,
    ...fields,
  });

test.each([
  [{}, null, /folder by folder/],
  [{}, 'show', /folder by folder/],
  [{}, 'turns', /one folder, with numbered names/],
  [{ playlist_format: 'm3u' }, 'manual', /On the device.*“All episodes”/],
  [{ filename_template: '{title}.{ext}', keep_order: true }, 'newest', /arranged in this order/],
] as const)('with %j, the order %s is explained as %s', (fields, order, words) => {
  expect(explainOrder(profileWith(fields), order)).toMatch(words);
});

test('only a change that renames synced files warns about bookmarks', () => {
  expect(explainOrder(profileWith({}), 'turns', null)).toContain('bookmarks');
  expect(explainOrder(profileWith({}), null, 'turns')).toContain('bookmarks');
  expect(explainOrder(profileWith({}), 'turns', 'turns')).not.toContain('bookmarks');
  expect(explainOrder(profileWith({}), 'turns')).not.toContain('bookmarks');
  const withPlaylist = profileWith({ playlist_format: 'm3u' });
  expect(explainOrder(withPlaylist, 'turns', null)).not.toContain('bookmarks');
});
