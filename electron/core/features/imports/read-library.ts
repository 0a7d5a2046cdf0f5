import { stat } from 'node:fs/promises';
import path from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { AppError } from '#shared/errors.ts';
import { quoted } from '#shared/feed/diagnostics.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { readOpml } from '../../formats/opml/read-opml.ts';
import { ANTENNAPOD_TABLES, readAntennaPod } from '../../formats/other-apps/antennapod.ts';
import { readDatabase } from '../../formats/other-apps/database.ts';
import { isFile } from '../../formats/other-apps/fields.ts';
import { GPODDER_TABLES, readGpodder } from '../../formats/other-apps/gpodder.ts';
import type {
  ImportedEpisode,
  ImportedLibrary,
  ImportedShow,
} from '../../formats/other-apps/model.ts';
import { readPodcastTui } from '../../formats/other-apps/podcast-tui.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import { withBytes } from '../../platform/media/byte-source.ts';
import { decodeText } from '../../platform/text/decode.ts';
import { MAX_XML_BYTES } from '../../platform/xml/bytes.ts';
import { hideLogin } from '../../platform/text/url-login.ts';
import { splitLogin } from '../feeds/login.ts';

const MAX_TAG_LENGTH = 100;
const SQLITE_START = 'SQLite format 3';
/** Zip and gzip. */
const ARCHIVE_START = /^(504b0304|1f8b)/;
const SAMPLE_BYTES = 1024;

/** Reads an OPML file, AntennaPod's export, or the folder of gPodder or Podcast TUI, whichever it is. */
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
  return database === undefined ? readPodcastTui(folder) : fromDatabase(database);
}

async function fromFile(file: string): Promise<ImportedLibrary | null> {
  const start = isFile(file)
    ? await withBytes(file, (source) => source.read(0, SAMPLE_BYTES))
    : Buffer.alloc(0);
  if (start.toString('latin1').startsWith(SQLITE_START)) return fromDatabase(file);
  if (isPackedDatabase(start)) throw ownBackup();
  if (ARCHIVE_START.test(start.toString('hex', 0, 4)))
    throw new AppError('invalid-input', 'It is an archive. Unpack it, and import the file inside.');
  if (decodeText(start).trimStart().startsWith('{'))
    return readPodcastTui(path.dirname(file), file);
  return readOpml(await readLimited(file, MAX_XML_BYTES));
}

function fromDatabase(file: string): ImportedLibrary {
  return readDatabase(file, (database) => {
    if (database.has(...ANTENNAPOD_TABLES)) return readAntennaPod(database);
    if (database.has(...GPODDER_TABLES)) return readGpodder(database, path.dirname(file));
    // Some browsers unpack a download.
    if (database.has('library', 'shows', 'episodes')) throw ownBackup();
    throw new AppError('invalid-input', 'It is a database, but not of AntennaPod or gPodder.');
  });
}

function isPackedDatabase(start: Buffer): boolean {
  try {
    const unpacked = gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH });
    return unpacked.toString('latin1', 0, SQLITE_START.length) === SQLITE_START;
  } catch {
    return false;
  }
}

/** The window offers to restore it instead. */
function ownBackup(): AppError {
  return new AppError(
    'is-backup',
    'It is a Podferry backup, which replaces the whole library. Restore it under Settings → Backup.',
  );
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
    const unsubscribed = show.unsubscribed && (known?.unsubscribed ?? true);
    shows.set(key, { ...show, url, ...known, tags, episodes, unsubscribed });
  }
  const wanted = [...shows.values()].flatMap((show) => {
    if (!show.unsubscribed) return show;
    const episodes = show.episodes.filter(isMarked);
    return episodes.length > 0 ? { ...show, episodes } : [];
  });
  return { ...library, shows: wanted, warnings };
}

function isMarked({ played, positionSeconds, favourite, queuePlace }: ImportedEpisode): boolean {
  return played || favourite || positionSeconds !== null || queuePlace !== undefined;
}
