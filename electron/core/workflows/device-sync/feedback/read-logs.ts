import {
  parseBookmarks,
  parseExportedLog,
  parsePlaybackLog,
  parseScrobblerLog,
  type Listen,
} from '../../../formats/rockbox/logs.ts';
import { decodeText } from '../../../platform/text/decode.ts';
import type { DeviceStorage } from '../../../storage/device-storage.ts';
import { ancestorsOf } from '../../../storage/paths.ts';

/** Rockbox starts a new log at 511 KiB. A file past this size is passed over. */
const MAX_FILE_BYTES = 4_000_000;
const MAX_ROTATED_LOGS = 20;
const MAX_BOOKMARK_FILES = 2000;

/**
 * Every listen on record, the more trustworthy and the newer last. What cannot be read is passed
 * over: a player's logs never stop a sync, and are looked at again by the next one.
 */
export async function readListens(
  storage: DeviceStorage,
  ourPaths: readonly string[],
): Promise<Listen[]> {
  const root = await pathsIn(storage, '');
  const named = (pattern: RegExp): string[] => root.filter((path) => pattern.test(path));
  const within = async (folders: Iterable<string>): Promise<string[]> =>
    (await Promise.all([...folders].map((folder) => pathsIn(storage, folder)))).flat();

  const rockbox = await within(named(/^\.rockbox$/i));
  // A bookmark file lies beside its folder or playlist.
  const nearby = await within(
    new Set([...named(/^playlists$/i), ...ourPaths.flatMap(ancestorsOf)]),
  );
  const bookmarks = [...root, ...nearby, ...rockbox].filter((path) => /\.bmark$/i.test(path));
  const rotated = rockbox.filter((path) => /\/playback_\d+\.log$/i.test(path));
  const current = rockbox.filter((path) => /\/playback\.log$/i.test(path));

  const sources: [string[], (text: string) => Listen[]][] = [
    [named(/^\.scrobbler(-timeless)?\.log$/i), parseScrobblerLog],
    [bookmarks.slice(-MAX_BOOKMARK_FILES), parseBookmarks],
    [rockbox.filter((path) => /\/playback_old\.log$/i.test(path)), parseExportedLog],
    [[...rotated.slice(-MAX_ROTATED_LOGS), ...current], parsePlaybackLog],
  ];
  const listens: Listen[][] = [];
  for (const [paths, parse] of sources) {
    for (const path of paths) {
      const bytes = await storage.read(path, MAX_FILE_BYTES).catch(() => null);
      if (bytes) listens.push(parse(decodeText(bytes)));
    }
  }
  return listens.flat();
}

async function pathsIn(storage: DeviceStorage, folder: string): Promise<string[]> {
  try {
    if (folder === '') return (await storage.list('')).sort();
    for (const step of [...ancestorsOf(folder), folder]) {
      if ((await storage.stat(step))?.kind !== 'folder') return [];
    }
    return (await storage.list(folder)).sort().map((name) => `${folder}/${name}`);
  } catch {
    return [];
  }
}
