import { downloadSignedEpisode } from '../support/signed-episode.ts';
import { test } from './fixtures.ts';

test("a signature is checked in Electron's own worker", async ({ desktop, server }) => {
  await downloadSignedEpisode(await (await desktop.launch()).window(), server);
});
