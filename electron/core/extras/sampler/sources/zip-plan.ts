import path from 'node:path';
import type { Entry } from 'yauzl';
import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import { compareNames } from '#shared/devices/play-order.ts';
import { collisionKey, safeName } from '#shared/naming/safe-name.ts';
import { nameReader } from './zip-names.ts';

const SAMPLE_EXTENSIONS = 'raw wave aifc caf w64 rf64 au snd voc wv ape tta mka ac3 amr 8svx iff';
const SOUND_EXTENSIONS = new Set([...MEDIA_EXTENSIONS, ...SAMPLE_EXTENSIONS.split(' ')]);
const NOTE = /licen[cs]|lizenz|read[ _-]?me|copying|copyright|credits|attribution|terms|eula/i;
const MAX_NOTES = 20;
const FILE_TYPE = 0o170000;
const LINK = 0o120000;
/** The longest path that stays within what every system allows, below the home folder. */
const MAX_FOLDERS = 8;
const MAX_FOLDER_BYTES = 80;

interface PlannedEntry {
  entry: Entry;
  kind: 'sound' | 'note';
  /** Relative, with `/`, and valid on every file system. */
  path: string;
}

function unsafeReason(entry: Entry, name: string): string | null {
  if (/^(\/|[a-z]:\/)/i.test(name) || name.split('/').includes('..'))
    return 'its path leads out of the folder';
  if (((entry.externalFileAttributes >>> 16) & FILE_TYPE) === LINK) return 'it is a link';
  return null;
}

/** Gives each file a unique path, even if names repeat or differ only in case. */
function pathAssigner(): (parts: string[]) => string {
  const files = new Set<string>();
  const attempts = new Map<string, number>();
  const folders = new Map<string, string>();
  function unused(parent: string, stem: string, tail: string, isFolder: boolean): string {
    const wanted = collisionKey(`${isFolder}/${parent}/${stem}${tail}`);
    for (let attempt = isFolder ? 1 : (attempts.get(wanted) ?? 1); ; attempt += 1) {
      const suffix = attempt === 1 ? tail : ` (${attempt})${tail}`;
      const name = safeName(stem, suffix, isFolder ? MAX_FOLDER_BYTES : undefined);
      const place = path.posix.join(parent, name);
      const key = collisionKey(place);
      if (files.has(key) || (!isFolder && folders.has(key))) continue;
      attempts.set(wanted, attempt + 1);
      if (!isFolder) files.add(key);
      else if (!folders.has(key)) folders.set(key, place);
      return folders.get(key) ?? place;
    }
  }
  return (parts) => {
    const parent = parts
      .slice(0, -1)
      .slice(0, MAX_FOLDERS)
      .reduce((above, name) => unused(above, name, '', true), '');
    const name = parts.at(-1) ?? '';
    const tail = /\.\w{1,8}$/.exec(name)?.[0] ?? '';
    return unused(parent, name.slice(0, name.length - tail.length), tail, false);
  };
}

/** Which entries come out of an archive, and where to, in natural order. */
export function planEntries(entries: Entry[]): { planned: PlannedEntry[]; leftOut: string[] } {
  const nameOf = nameReader(entries);
  const named = entries.map((entry) => ({ entry, name: nameOf(entry) }));
  const place = pathAssigner();
  const planned: PlannedEntry[] = [];
  const leftOut: string[] = [];
  let notes = 0;
  for (const { entry, name } of named.sort((a, b) => compareNames(a.name, b.name))) {
    if (name.endsWith('/')) continue;
    const parts = name.split('/').filter((part) => part !== '' && part !== '.');
    const isSound = SOUND_EXTENSIONS.has(extensionOf(name));
    const reason = unsafeReason(entry, name);
    if (reason !== null) leftOut.push(`"${name.slice(0, 300)}" was left out: ${reason}.`);
    else if (parts.some((part) => part.startsWith('.') || part === '__MACOSX')) continue;
    else if (isSound) planned.push({ entry, kind: 'sound', path: place(parts) });
    else if (NOTE.test(parts.at(-1) ?? '') && ++notes <= MAX_NOTES)
      planned.push({ entry, kind: 'note', path: place(parts) });
  }
  if (notes > MAX_NOTES)
    leftOut.push(`Only the first ${MAX_NOTES} of ${notes} licence and readme files were read.`);
  return { planned, leftOut };
}
