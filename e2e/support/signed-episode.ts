import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { staticRoute, type FeedServer } from '#testing/feed-server.ts';
import { alternate, feedWith, signer } from '#testing/versions.ts';
import type { AppWindow } from './window.ts';

/** Adds a publisher's key, picks the signed version of an episode and sees it verified. */
export async function downloadSignedEpisode(app: AppWindow, server: FeedServer) {
  const publisher = await signer('Ann Example');
  const small = mp3('small');
  const signed = alternate(
    'type="audio/mpeg" bitrate="32000" title="Small"',
    [server.route('/small.mp3', staticRoute(small))],
    await publisher.integrity(small),
  );
  const feed = feedWith(server.route('/main.mp3', staticRoute(mp3('main'))), signed);

  await app.open('Settings');
  await app.press('Add a key…');
  await app.dialog.getByRole('textbox').fill(publisher.privateKey);
  await app.dialog.getByRole('button', { name: 'Add', exact: true }).click();
  await expect(app.dialog.getByRole('alert')).toContainText('private key');
  await app.dialog.getByRole('textbox').fill(publisher.publicKey);
  await app.answer('Add');
  await expect(app.main.getByText('Ann Example')).toBeVisible();

  await app.subscribe(server.route('/feed.xml', staticRoute(feed)));
  await app.episodes.row('One').click();
  const { details } = app.episodes;
  await details.getByLabel('Version').selectOption({ label: 'Small · MP3 · 32 kbit/s' });
  await app.episodes.download('One');
  await expect(details).toContainText('Verified. It was signed by Ann Example.');
  await expect(details).toContainText('Downloaded: Small');
}
