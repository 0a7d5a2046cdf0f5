import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { WindowCommand } from '#shared/contract/app.ts';

const LINK = /^(https?|feed|pcast|itpc|podcasts?|rss):./i;
/** Matched by extension, because a run from source also has the app's own folder among its arguments. */
const OPML_FILE = /\.(opml|xml)$/i;

export const openLink = (link: string): WindowCommand => ({ name: 'open-link', link });
export const openFile = (file: string): WindowCommand => ({ name: 'open-file', path: file });

/** The links and OPML files among the arguments of a launch in `folder`. */
export function openedBy(words: string[], folder: string): WindowCommand[] {
  return words.flatMap((word) => {
    if (word.startsWith('-')) return [];
    if (LINK.test(word)) return openLink(word);
    // Linux desktops may name a file by its URL.
    const file = /^file:/i.test(word) ? pathOf(word) : path.resolve(folder, word);
    return OPML_FILE.test(file) ? openFile(file) : [];
  });
}

/** Windows puts a link after `--`, where nothing in it can pass for a flag. */
export function flagsIn(words: string[]): string[] {
  const end = words.indexOf('--');
  return end === -1 ? words : words.slice(0, end);
}

/** A URL that names no local file is kept, so that the window can say so. */
function pathOf(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}
