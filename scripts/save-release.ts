// Stores a small library, config and device as this version writes them, for later versions' tests.
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createClient, type Client } from '#shared/contract/client.ts';
import { mp3 } from '#testing/audio.ts';
import { startFeedServer, type FeedServer } from '#testing/feed-server.ts';
import { makeTempFolder, removeFolder, writeFileIn } from '#testing/folders.ts';
import { contentsOf, RELEASES } from '#testing/releases.ts';
import { openApp } from '../electron/core/app.ts';
import { openConfStore } from '../electron/core/platform/config/conf-store.ts';
import { resolveHome } from '../electron/core/platform/home.ts';
import { VERSION } from '../electron/core/platform/version.ts';

const PROFILE = {
  name: 'My stick',
  filename_template: '{podcast_short}/{track:02} {title}.{ext}',
  playlist_format: 'm3u8',
};

async function fillLibrary({ call }: Client, server: FeedServer, player: string): Promise<void> {
  const episodes = ['Crabs', 'Crème brûlée', '潮の満ち引き', 'Gulls'].map((title) => ({
    title,
    notes: `<p>On ${title}</p>`,
    audio: mp3(title, 8),
  }));
  const { shows } = await call('shows.subscribe', {
    urls: [server.publish({ title: 'Tide Tables', episodes })],
  });
  const showId = shows[0]?.id ?? '';
  const [newest = '', second = '', third = '', oldest = ''] = await call('episodes.ids', {});
  await call('settings.update', { theme: 'dark', parallel_downloads: 5, auto_refresh: false });
  await call('shows.configure', { showId, tags: ['Sea'], refreshMinutes: 600 });
  await call('downloads.fetch', { choice: 3 });
  await call('episodes.mark', { episodeIds: [oldest], played: true });
  await call('episodes.change', { episodeIds: [second], change: 'favourite' });
  await call('listening.savePosition', { episodeId: third, seconds: 90, stopped: true });
  await call('playlists.add', { playlistId: 'queue', episodeIds: [third, newest] });
  await call('playlists.create', { name: 'Unheard', rule: { state: 'unplayed' } });
  await call('profiles.save', { profile: PROFILE });
  mkdirSync(player);
  writeFileIn(player, 'Podcasts/mine.txt', 'Not written by Podferry.');
  const { id: deviceId } = await call('devices.addFolder', { path: player });
  await call('devices.update', { deviceId, profile: PROFILE.name, rules: { budgetHours: 10 } });
  await call('devices.pin', { deviceId, episodeIds: [second] });
  await call('sync.apply', { device: { id: deviceId } });
}

async function fillStudio({ call }: Client, scratch: string): Promise<void> {
  const { id: packId } = await call('packs.create', { name: 'Bells', device: 'morphagene' });
  await call('packs.addFiles', {
    packId,
    sources: [{ path: writeFileIn(scratch, 'Bell.mp3', mp3('bell', 8)) }],
  });
  await call('publish.create', {
    name: 'mine',
    details: { title: 'My own show' },
    settings: { baseUrl: 'https://example.org/show/' },
  });
  await call('publish.addEpisodes', {
    show: 'mine',
    paths: [writeFileIn(scratch, 'First.mp3', mp3('first', 8))],
  });
}

const target = path.join(RELEASES, VERSION);
if (existsSync(target))
  throw new Error(`${target} exists, and a released format is never saved again.`);

const [folder, server] = [makeTempFolder(), await startFeedServer()];
const host = { workerFile: path.resolve('electron/core/worker.ts'), openStore: openConfStore };
const app = openApp({ home: resolveHome(path.join(folder, 'home')), host, resident: false });
const client = createClient(app);
await fillLibrary(client, server, path.join(folder, 'player'));
await fillStudio(client, folder);
const contents = await contentsOf(client, folder);
// The player is known again by its identity, wherever it turns up.
app.services.db.run("UPDATE devices SET path = '/media/player'");
app.services.db.open().exec('PRAGMA secure_delete = ON; VACUUM');
await app.close();
server.close();
const isKept = (file: string): boolean => !/[\\/](cache|logs|partial)$|\.lock$/.test(file);
for (const name of ['home', 'player'])
  cpSync(path.join(folder, name), path.join(target, name), { recursive: true, filter: isKept });
writeFileSync(path.join(target, 'contents.json'), `${JSON.stringify(contents, null, 2)}\n`);
removeFolder(folder);
