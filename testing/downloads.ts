import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { feedServer, openTestApp, tempFolder, type TestApp } from './core.ts';
import type { TestShow } from './feed-server.ts';
import { programsSkipReason } from './programs.ts';
import { skipReason } from './requirements.ts';

/** A library that has subscribed to one show. Episodes are known by their titles. */
export async function subscribed(episodes: TestShow['episodes'], show: Partial<TestShow> = {}) {
  const server = await feedServer();
  const app = openTestApp();
  await app.call('shows.subscribe', {
    urls: [server.publish({ title: 'Show', episodes, ...show })],
  });
  const { items } = await app.call('episodes.list', {});
  const id = (title: string) => items.find((each) => each.title === title)!.id;
  const address = (title: string) =>
    `/show/${episodes.findIndex((each) => each.title === title) + 1}.mp3`;
  const fileOf = async (title: string, from: TestApp = app) =>
    (await from.call('episodes.get', { episodeId: id(title) })).file!;
  return {
    app,
    server,
    id,
    fileOf,
    folder: path.join(app.home, 'downloads'),
    partials: path.join(app.home, 'partial'),
    serve: (title: string, route: Parameters<typeof server.route>[1]) =>
      server.route(address(title), route),
    asked: (title: string) => server.requestsFor(address(title)).map(({ headers }) => headers),
    fetchAll: () => app.call('downloads.fetch', { choice: 'all' }),
    audioOf: async (title: string, from?: TestApp) => afterTag(await fileOf(title, from)),
  };
}

/** What follows a file's ID3v2 tag. */
export function afterTag(file: string) {
  const bytes = readFileSync(file);
  if (bytes.toString('latin1', 0, 3) !== 'ID3') return bytes;
  return bytes.subarray(10 + bytes.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0));
}

const mount = (...words: string[]) => spawnSync('mount', words).status === 0;

/** A file system of its own, so that it can fill up and no link leads into it. */
export function smallDisk(kilobytes: number, skip: (reason: string) => void) {
  const folder = tempFolder();
  const mountIt = () => mount('-t', 'tmpfs', '-o', `size=${kilobytes}k`, 'tmpfs', folder);
  const reason =
    programsSkipReason('mount', 'umount') ??
    skipReason(process.platform === 'linux' && mountIt(), 'root on Linux, to mount a tmpfs');
  if (reason !== null) skip(reason);
  onTestFinished(() => void spawnSync('umount', ['--lazy', folder]));
  return { folder, enlarge: () => mount('-o', 'remount,size=16m', folder) };
}

/** A whole PNG of one pixel. */
export const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

/** A silent WAV. */
export function wav(samples = 4000) {
  const file = Buffer.alloc(44 + samples, 0x80);
  file.write('RIFF....WAVEfmt ');
  file.writeUInt32LE(file.length - 8, 4);
  // The chunk's size, PCM in mono, the rate, bytes a second, and one byte of eight bits a sample.
  [16, 0x1_0001, 8000, 8000, 0x8_0001].forEach((field, at) =>
    file.writeUInt32LE(field, 16 + at * 4),
  );
  file.write('data', 36);
  file.writeUInt32LE(samples, 40);
  return file;
}
