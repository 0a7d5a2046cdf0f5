import { stat } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { quoted } from '#shared/feed/diagnostics.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { readOpml } from '../../formats/opml/read-opml.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import { withBytes } from '../../platform/media/byte-source.ts';
import { decodeText } from '../../platform/text/decode.ts';
import { MAX_XML_BYTES } from '../../platform/xml/bytes.ts';
import { splitLogin } from '../feeds/login.ts';
import { readGpodder } from './gpodder.ts';
import type { TheirLibrary, TheirShow } from './model.ts';
import { readPodcastTui } from './podcast-tui.ts';
import { isFile } from './their-fields.ts';

const MAX_TAG_LENGTH = 100;

/** Reads an OPML file, a gPodder home or a Podcast TUI folder, whichever it is. */
export async function readTheirLibrary({ place }: { place: string }): Promise<TheirLibrary> {
  const library = await (
    (await stat(place)).isDirectory() ? fromFolder(place) : fromFile(place)
  ).catch((error: unknown) => {
    throw error instanceof AppError && !error.message.includes(place)
      ? new AppError(error.code, `${place}: ${error.message}`)
      : error;
  });
  if (library) return withSoundAddresses(library);
  throw new AppError(
    'invalid-input',
    `${place} holds no gPodder Database, and no shows or profiles of Podcast TUI.`,
  );
}

async function fromFolder(folder: string): Promise<TheirLibrary | null> {
  const database = ['Database', 'config/Database', 'gPodder/Database']
    .map((name) => path.join(folder, name))
    .find(isFile);
  return database === undefined ? readPodcastTui(folder) : readGpodder(database);
}

async function fromFile(file: string): Promise<TheirLibrary | null> {
  const start = isFile(file)
    ? await withBytes(file, (source) => source.read(0, 256))
    : Buffer.alloc(0);
  if (start.toString('latin1').startsWith('SQLite format 3')) return readGpodder(file);
  if (decodeText(start).trimStart().startsWith('{'))
    return readPodcastTui(path.dirname(file), file);
  return readOpml(await readLimited(file, MAX_XML_BYTES));
}

/** Each address once, with all of its tags. */
function withSoundAddresses(library: TheirLibrary): TheirLibrary {
  const shows = new Map<string, TheirShow>();
  const warnings = [...library.warnings];
  for (const show of library.shows) {
    const url = normaliseFeedUrl(show.url);
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      warnings.push(
        `${quoted(show.title ?? 'A feed')} is left out: ${quoted(show.url)} is not a web address.`,
      );
      continue;
    }
    const key = splitLogin(url).url;
    const known = shows.get(key);
    const tags = [
      ...new Set([
        ...(known?.tags ?? []),
        ...show.tags.map((tag) => tag.trim().slice(0, MAX_TAG_LENGTH)),
      ]),
    ].filter(Boolean);
    shows.set(key, {
      ...show,
      url,
      ...known,
      tags,
      episodes: [...(known?.episodes ?? []), ...show.episodes],
    });
  }
  return { ...library, shows: [...shows.values()], warnings };
}
