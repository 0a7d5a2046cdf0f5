/** What a device logged about one listen. */
export interface Listen {
  /** The raw log line, which identifies the listen. */
  line: string;
  source: 'playback' | 'bookmark' | 'scrobbler';
  /** The player's own path, or the tags where the log has no path. */
  file: { path: string } | { artist: string; album: string; title: string };
  /** How far playback got. For a scrobbler log, this is a lower bound. */
  seconds: number;
  length: number | null;
  /** By the player's clock, which may be wrong: good only for recognising a listen. */
  time: string | null;
}

const HAS_PITCH = 1;
const HAS_SPEED = 2;
const FIXED_BOOKMARK_FIELDS = 7;

function parseLines(text: string, parse: (line: string) => Listen | null): Listen[] {
  return text.split(/[\r\n]+/).flatMap((line) => {
    const bare = line.replace(/^\uFEFF/, '').trimEnd();
    return (bare.startsWith('#') && !bare.includes('\t') ? null : parse(bare)) ?? [];
  });
}

/** `time:elapsed_ms:length_ms:/path`, oldest first. */
export function parsePlaybackLog(text: string): Listen[] {
  return parseLines(text, (line) => {
    const [, time, elapsed, length, path] = /^(\d+):(\d{1,10}):(\d{1,10}):(.+)$/s.exec(line) ?? [];
    if (time === undefined || path === undefined) return null;
    return {
      line,
      source: 'playback',
      file: { path },
      seconds: Number(elapsed) / 1000,
      length: Number(length) / 1000 || null,
      time,
    };
  });
}

/** The scrobbler plugin's copy of the logs that it exported. Each line has a mark: kept, too short or repeated. */
export function parseExportedLog(text: string): Listen[] {
  return parsePlaybackLog(text.replace(/^[ !@]/gm, ''));
}

/** Artist, album, title, track, length, rating and time, between tabs. `L` is half heard or more. */
export function parseScrobblerLog(text: string): Listen[] {
  return parseLines(text, (line) => {
    const [artist = '', album = '', title = '', , length = '', rating, time] = line.split('\t');
    if (rating !== 'L' || !/^\d{1,7}$/.test(length)) return null;
    return {
      line,
      source: 'scrobbler',
      file: { artist, album, title },
      seconds: Number(length) / 2,
      length: Number(length),
      time: time ?? null,
    };
  });
}

/**
 * `>flags;index;offset;seed;elapsed_ms;repeat;shuffle;[pitch;][speed;]folder_or_playlist;file`.
 * The file has the newest first; the result has it last.
 */
export function parseBookmarks(text: string): Listen[] {
  const listens = parseLines(text, (line) => {
    const [, flags, elapsed] = /^>(\d+);(?:-?\d+;){3}(\d{1,10});/.exec(line) ?? [];
    if (flags === undefined) return null;
    const optional = [HAS_PITCH, HAS_SPEED].filter((flag) => Number(flags) & flag).length;
    const place = line
      .split(';')
      .slice(FIXED_BOOKMARK_FIELDS + optional)
      .join(';');
    // Names may hold semicolons, so the slash beside one is what marks the boundary.
    const fullPathAt = place.indexOf(';/');
    const path = fullPathAt === -1 ? place.replace('/;', '/') : place.slice(fullPathAt + 1);
    const seconds = Number(elapsed) / 1000;
    return { line, source: 'bookmark', file: { path }, seconds, length: null, time: null };
  });
  return listens.reverse();
}
