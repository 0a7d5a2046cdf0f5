import type { EpisodeFilter, EpisodeQuery } from '#shared/contract/library.ts';
import { DAY_MS } from '#shared/numbers.ts';
import { QUEUE_ID, type EpisodeSort, type PlaylistRule } from '#shared/playlist-rule.ts';
import type { Database } from '../platform/db/database.ts';
import { playlistById } from './playlists.ts';
import { searchExpression } from './search-index.ts';

/** A list of episodes as parts of an SQL statement, in which `e` is the episode. */
export interface EpisodeSql {
  from: string;
  order: string;
  values: Record<string, unknown>;
  /** The list ends after this many, however many episodes match. */
  maxCount: number;
  /** A quicker way to count the list, where there is one. */
  count?: string;
}

export const NEWEST_FIRST = 'e.sort_at DESC, e.place DESC';
export const OLDEST_FIRST = 'e.sort_at, e.place';
const HEARD_AT = 'coalesce(e.played_at, e.position_at)';

const ORDERS: Record<EpisodeSort, string> = {
  newest: NEWEST_FIRST,
  oldest: OLDEST_FIRST,
  shortest: `e.duration_seconds NULLS LAST, ${OLDEST_FIRST}`,
  longest: `e.duration_seconds DESC, ${NEWEST_FIRST}`,
};

// A partial index is used only where its condition is spelled the same way.
const FILTERS: Record<EpisodeFilter, string> = {
  all: 'TRUE',
  unplayed: 'e.played_at IS NULL',
  started: 'e.position_seconds > 0 AND e.played_at IS NULL',
  played: 'e.played_at NOT NULL',
  favourite: 'e.favourite',
  downloaded: 'e.id IN (SELECT episode_id FROM files)',
  'on-device': 'e.id IN (SELECT episode_id FROM device_contents)',
};

export const IN_INBOX = `e.is_new AND NOT e.dismissed AND e.played_at IS NULL
  AND e.id NOT IN (SELECT episode_id FROM playlist_episodes WHERE playlist_id = '${QUEUE_ID}')`;

const VIEWS = { inbox: IN_INBOX, history: `${HEARD_AT} NOT NULL` };

// Positions run from 1 and no episode is deleted alone, so the last position is the count.
const STORED = 'coalesce((SELECT max(position) FROM episodes WHERE show_id = s.id), 0)';
const PLAYED = '(SELECT count(*) FROM episodes WHERE show_id = s.id AND played_at NOT NULL)';
/** Counts for the show `s` that do not read all of its episodes. */
export const SHOW_COUNTS = { all: STORED, played: PLAYED, unplayed: `${STORED} - ${PLAYED}` };

const UNSUBSCRIBED = 'SELECT id FROM shows WHERE NOT subscribed';

/** This condition is most of the cost of counting, so it is left out when every show is subscribed. */
const subscribed = (db: Database): string =>
  db.get(UNSUBSCRIBED) ? `e.show_id NOT IN (${UNSUBSCRIBED})` : 'TRUE';

const all = (...conditions: (string | false | undefined)[]): string =>
  conditions.filter(Boolean).join(' AND ');

function byRule(db: Database, rule: PlaylistRule): EpisodeSql {
  const { showIds, tags, maxAgeDays, minMinutes, maxMinutes } = rule;
  // A plus keeps SQLite from reading a wide range by length, only to sort it by date.
  const length = `${rule.order === 'newest' || rule.order === 'oldest' ? '+' : ''}e.duration_seconds`;
  const where = all(
    subscribed(db),
    FILTERS[rule.state],
    rule.downloaded && FILTERS.downloaded,
    rule.favourite && FILTERS.favourite,
    showIds.length + tags.length > 0 &&
      `e.show_id IN (SELECT value FROM json_each(@showIds) UNION
        SELECT show_id FROM show_tags WHERE tag IN (SELECT value FROM json_each(@tags)))`,
    maxAgeDays !== null && 'e.sort_at >= @since',
    minMinutes !== null && `${length} >= @minMinutes * 60`,
    maxMinutes !== null && `${length} <= @maxMinutes * 60`,
  );
  return {
    from: `FROM episodes e WHERE ${where}`,
    order: ORDERS[rule.order],
    maxCount: rule.limit ?? Infinity,
    values: {
      showIds: JSON.stringify(showIds),
      tags: JSON.stringify(tags),
      since: new Date(Date.now() - (maxAgeDays ?? 0) * DAY_MS).toISOString(),
      minMinutes,
      maxMinutes,
    },
  };
}

function byManualPlaylist(db: Database, playlistId: string): EpisodeSql {
  return {
    from: `FROM playlist_episodes p CROSS JOIN episodes e ON e.id = p.episode_id
      WHERE p.playlist_id = @playlistId AND ${subscribed(db)}`,
    order: 'p.place, p.rowid',
    values: { playlistId },
    maxCount: Infinity,
  };
}

/** These match few episodes. Listing those first is quicker than looking up the episode of every hit. */
const NARROW_FILTERS = new Set<EpisodeFilter>(['started', 'favourite', 'downloaded', 'on-device']);
const amongMatching = (where: string): string =>
  `+episode_search.rowid IN (SELECT e.row FROM episodes e WHERE ${where})`;

/** Titles come first, so that a word which fills the notes cannot crowd them out. */
function bySearch(
  db: Database,
  typed: string,
  sql: Omit<EpisodeSql, 'from'>,
  where: string,
): EpisodeSql {
  const { maxCount, values } = sql;
  const hits = (expression: string): number[] =>
    db.column(
      `SELECT e.row FROM episode_search CROSS JOIN episodes e ON e.row = episode_search.rowid
       WHERE episode_search MATCH @expression AND ${where}
       ORDER BY episode_search.rowid DESC LIMIT @limit`,
      { ...values, expression, limit: sqlLimit(maxCount) },
    );
  const expression = searchExpression(typed);
  // Whole words are much quicker to find, and common ones fill the list by themselves.
  const whole = maxCount === Infinity ? [] : hits(searchExpression(typed, Infinity));
  const anywhere = whole.length < maxCount ? hits(expression) : whole;
  const inTitles = anywhere.length < maxCount ? [] : hits(`title: (${expression})`);
  return {
    ...sql,
    from: 'FROM json_each(@rows) hit CROSS JOIN episodes e ON e.row = hit.value',
    values: { rows: JSON.stringify([...new Set([...inTitles, ...anywhere])].slice(0, maxCount)) },
  };
}

export const sqlLimit = (count: number): number => (count === Infinity ? -1 : Math.max(0, count));

export function episodeSql(db: Database, query: EpisodeQuery): EpisodeSql {
  const { showId, tag, view, search, playlistId, filter = 'all', sort } = query;
  if (query.rule) return byRule(db, query.rule);
  if (playlistId !== undefined) {
    const { rule } = playlistById(db, playlistId);
    return rule ? byRule(db, rule) : byManualPlaylist(db, playlistId);
  }
  const where = all(
    subscribed(db),
    FILTERS[filter],
    view && VIEWS[view],
    showId !== undefined && 'e.show_id = @showId',
    // The plus makes SQLite use the view's own index, which is quicker.
    tag !== undefined &&
      `${view ? '+' : ''}e.show_id IN (SELECT show_id FROM show_tags WHERE tag = @tag)`,
  );
  const sql = {
    order: view === 'history' ? `${HEARD_AT} DESC, ${NEWEST_FIRST}` : ORDERS[sort ?? 'newest'],
    values: { showId, tag },
    maxCount: query.most ?? Infinity,
  };
  const ofShow = (SHOW_COUNTS as Partial<Record<EpisodeFilter, string>>)[filter];
  const isWhole = ofShow && (view ?? showId ?? tag) === undefined;
  const count = isWhole ? `SELECT total(${ofShow}) FROM shows s WHERE subscribed` : undefined;
  return search?.trim()
    ? bySearch(db, search, sql, NARROW_FILTERS.has(filter) ? amongMatching(where) : where)
    : { ...sql, count, from: `FROM episodes e WHERE ${where}` };
}
