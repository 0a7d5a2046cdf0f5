import { stat } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { quoted } from '#shared/feed/diagnostics.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { readOpml } from '../../formats/opml/read-opml.ts';
import { isFile } from '../../formats/other-apps/fields.ts';
import { readGpodder } from '../../formats/other-apps/gpodder.ts';
import type { ImportedLibrary, ImportedShow } from '../../formats/other-apps/model.ts';
import { readPodcastTui } from '../../formats/other-apps/podcast-tui.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import { withBytes } from '../../platform/media/byte-source.ts';
import { decodeText } from '../../platform/text/decode.ts';
import { MAX_XML_BYTES } from '../../platform/xml/bytes.ts';
import { hideLogin } from '../../platform/text/url-login.ts';
import { splitLogin } from '../feeds/login.ts';

const MAX_TAG_LENGTH = 100;

/** Reads an OPML file, a gPodder folder or a Podcast TUI folder, whichever it is. */
export async function readOtherLibrary({ source }: { source: string }): Promise<ImportedLibrary> {
  const library = await (
    (await stat(source)).isDirectory() ? fromFolder(source) : fromFile(source)
  ).catch((error: unknown) => {
    throw error instanceof AppError && !error.message.includes(source)
      ? new AppError(error.code, `${source}: ${error.message}`)
      : error;
  });
  if (library) return withValidUrls(library);
  throw new AppError(
    'invalid-input',
    `${source} holds no gPodder Database, and no shows or profiles of Podcast TUI.`,
  );
}

async function fromFolder(folder: string): Promise<ImportedLibrary | null> {
  const database = ['Database', 'config/Database', 'gPodder/Database']
    .map((name) => path.join(folder, name))
    .find(isFile);
  return database === undefined ? readPodcastTui(folder) : readGpodder(database);
}

async function fromFile(file: string): Promise<ImportedLibrary | null> {
  const start = isFile(file)
    ? await withBytes(file, (source) => source.read(0, 256))
    : Buffer.alloc(0);
  if (start.toString('latin1').startsWith('SQLite format 3')) return readGpodder(file);
  if (decodeText(start).trimStart().startsWith('{'))
    return readPodcastTui(path.dirname(file), file);
  return readOpml(await readLimited(file, MAX_XML_BYTES));
}

/** Drops invalid URLs, and merges the shows that have the same URL. */
function withValidUrls(library: ImportedLibrary): ImportedLibrary {
  const shows = new Map<string, ImportedShow>();
  const warnings = [...library.warnings];
  for (const show of library.shows) {
    const url = normaliseFeedUrl(show.url);
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      warnings.push(
        `${quoted(show.title ?? 'A feed')} is left out: ${quoted(hideLogin(show.url))} is not an http or https URL.`,
      );
      continue;
    }
    const key = splitLogin(url).url;
    const known = shows.get(key);
    const ownTags = show.tags.map((tag) => tag.trim().slice(0, MAX_TAG_LENGTH));
    const tags = [...new Set([...(known?.tags ?? []), ...ownTags])].filter(Boolean);
    const episodes = [...(known?.episodes ?? []), ...show.episodes];
    shows.set(key, { ...show, url, ...known, tags, episodes });
  }
  return { ...library, shows: [...shows.values()], warnings };
}
