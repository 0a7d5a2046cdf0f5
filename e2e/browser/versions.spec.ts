import { expectAccessible } from '../support/accessibility.ts';
import { downloadSignedEpisode } from '../support/signed-episode.ts';
import { test } from './fixtures.ts';

test('a chosen version is downloaded and its signature checked', async ({ app, feeds }) => {
  await downloadSignedEpisode(app, feeds);
  await expectAccessible(app.page);
});
