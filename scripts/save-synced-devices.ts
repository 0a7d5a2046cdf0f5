// Stores a library and one synced device for each profile, as the checkout in the argument writes them.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import installer from '@ffmpeg-installer/ffmpeg';
import { createClient } from '#shared/contract/client.ts';
import { startFeedServer } from '#testing/feed-server.ts';
import { makeTempFolder, removeFolder, writeFileIn } from '#testing/folders.ts';
import { SYNCED_DEVICES } from '#testing/releases.ts';

const PROCESSING: Record<string, object> = {
  convert: { accepted_formats: ['m4a'], bitrate_kbps: 16 },
  'sample rate': { accepted_sample_rates: [11_025], bitrate_kbps: 16 },
  speed: { speed: 1.5 },
  loudness: { loudness_lufs: -16, bitrate_kbps: 16 },
  trim: { trim_silence: true, bitrate_kbps: 16 },
  mono: { mono: true, bitrate_kbps: 24 },
  chapters: { split: 'chapters' },
  minutes: { split: 'minutes', split_minutes: 1 },
  'tag version': { tag_version: 'id3v1' },
  numbered: { number_tracks: true },
  title: { title_template: '{index:03} {title}' },
  cover: { cover: 'jpeg', cover_size: 32 },
  everything: {
    ...{
      accepted_formats: ['mp3'],
      accepted_sample_rates: [11_025],
      bitrate_kbps: 16,
      speed: 1.25,
    },
    ...{ loudness_lufs: -18, trim_silence: true, mono: true, split: 'chapters', keep_order: true },
    ...{ tag_version: 'id3v2.4', number_tracks: true, title_template: '{date}', cover: 'none' },
  },
};
const CHAPTERS = `;FFMETADATA1
[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=12\ntitle=Ebb
[CHAPTER]\nTIMEBASE=1/10\nSTART=12\nEND=25\ntitle=Flow
`;

const checkout = path.resolve(process.argv[2] ?? '.');
const target = path.join(SYNCED_DEVICES, process.argv[3] ?? 'unnamed');
if (existsSync(target)) throw new Error(`${target} exists, and is never saved again.`);
const [folder, server] = [makeTempFolder(), await startFeedServer()];

function make(name: string, source: string, ...args: string[]): Buffer {
  const all = ['-v', 'error', '-f', 'lavfi', '-i', source, ...args, name];
  execFileSync(installer.path, all, { cwd: folder });
  return readFileSync(path.join(folder, name));
}
const tone = (seconds: number): string => `sine=r=8000:d=${seconds}`;
writeFileIn(folder, 'chapters.txt', CHAPTERS);
make('cover.png', 'color=teal:s=48x48', '-frames:v', '1');
const extras = '-i cover.png -i chapters.txt -map 0 -map 1 -map_chapters 2 -c:v copy'.split(' ');
const short = [
  { title: 'Crabs', audio: make('1.mp3', tone(2.5), ...extras, '-ac', '2', '-b:a', '16k') },
  { title: 'Crème brûlée', audio: make('2.m4a', tone(1), '-b:a', '16k') },
];
// A part lasts at least a minute, so one device gets a longer episode.
const long = [{ title: 'Slack water', audio: make('3.mp3', tone(77), '-b:a', '8k') }];

const inCheckout = (file: string): string => path.join(checkout, 'electron/core', file);
const load = async <Module>(file: string): Promise<Module> => {
  const found = [file, `platform/${file}`].map(inCheckout).find(existsSync) ?? file;
  return (await import(pathToFileURL(found).href)) as Module;
};
type Core = typeof import('../electron/core/app.ts') &
  typeof import('../electron/core/platform/home.ts') &
  typeof import('../electron/core/platform/config/conf-store.ts');
const app = (await load<Core>('app.ts')).openApp({
  home: (await load<Core>('home.ts')).resolveHome(path.join(folder, 'home')),
  host: {
    workerFile: inCheckout('worker.ts'),
    openStore: (await load<Core>('config/conf-store.ts')).openConfStore,
  },
  resident: false,
});
const { call } = createClient(app);
await call('settings.update', { auto_refresh: false });
const subscribe = async (title: string, episodes: typeof short): Promise<string[]> => {
  const { shows } = await call('shows.subscribe', {
    urls: [server.publish({ title, slug: title, episodes })],
  });
  return shows.map(({ id }) => id);
};
const [shortShow, longShow] = [await subscribe('Tides', short), await subscribe('Long', long)];
await call('downloads.fetch', { choice: 'all' });
for (const [name, options] of Object.entries(PROCESSING)) {
  const profile = { name, filename_template: '{title}.{ext}', ...options };
  await call('profiles.save', { profile });
}
for (const { name } of (await call('profiles.list', {})).profiles.map(({ profile }) => profile)) {
  const device = path.join(folder, 'devices', name);
  mkdirSync(device, { recursive: true });
  const { id: deviceId } = await call('devices.addFolder', { path: device });
  const rules = { showIds: name === 'minutes' ? longShow : shortShow };
  await call('devices.update', { deviceId, profile: name, rules });
  const { errors } = await call('sync.apply', { device: { id: deviceId } });
  if (errors.length > 0) throw new Error(`${name}: ${JSON.stringify(errors)}`);
}
// A device is recognised by its identity file, wherever it turns up.
app.services.db.run("UPDATE devices SET path = '/media/' || id");
app.services.db.open().exec('PRAGMA secure_delete = ON; VACUUM');
await app.close();
server.close();
for (const name of ['devices', 'home/downloads', 'home/config.json'])
  cpSync(path.join(folder, name), path.join(target, name), { recursive: true });
const library = readFileSync(path.join(folder, 'home/library.db'));
writeFileSync(path.join(target, 'home/library.db.gz'), gzipSync(library));
removeFolder(folder);
