import type { GpodderAccount } from '#shared/contract/gpodder.ts';
import { sum } from '#shared/numbers.ts';
import type { Database } from '../../platform/db/database.ts';
import { assignments } from '../assignments.ts';
import type { EpisodeRow } from '../episodes.ts';

interface StateRow {
  subscriptions_since: number;
  actions_since: number;
  synced_at: string | null;
  error: string | null;
}

/** Feeds with a login are not sent: they are private, and useless elsewhere without the login. */
const SHOWS_TO_ADD = `SELECT id, url FROM shows WHERE subscribed AND url NOT NULL AND NOT has_login
  AND id NOT IN (SELECT show_id FROM gpodder_shows WHERE show_id NOT NULL)`;

const SHOWS_TO_REMOVE =
  'SELECT g.url FROM gpodder_shows g JOIN shows s ON s.id = g.show_id WHERE NOT s.subscribed';

const UNSENT = `FROM listening_changes c JOIN episodes e ON e.id = c.episode_id
  JOIN gpodder_shows g ON g.show_id = e.show_id AND g.problem IS NULL JOIN shows s ON s.id = e.show_id
  WHERE c.unsent AND e.enclosure_url NOT NULL AND NOT s.has_login GROUP BY e.id`;

/** A change of account resets the state, so that the new account is sent everything. */
export function stateFor(db: Database, { service, url, user, device }: GpodderAccount): StateRow {
  const account = JSON.stringify([service, url, user, device]);
  const find = (): StateRow | undefined =>
    db.get('SELECT * FROM gpodder_state WHERE account = ?', account);
  return (
    find() ??
    db.transaction(() => {
      for (const table of ['gpodder_state', 'gpodder_shows', 'gpodder_inbox'])
        db.run(`DELETE FROM ${table}`);
      db.run('UPDATE listening_changes SET unsent = 1, remote_at = NULL');
      db.run('INSERT INTO gpodder_state (account) VALUES (?)', account);
      return find() as StateRow;
    })
  );
}

export function feedWarnings(db: Database): string[] {
  return db.column("SELECT url || ': ' || problem FROM gpodder_shows WHERE problem NOT NULL");
}

export function updateState(db: Database, changes: Partial<StateRow>): void {
  db.run(`UPDATE gpodder_state SET ${assignments(changes)}`, changes);
}

/** How many subscriptions and listening changes the server has not been told about. */
export function countUnsent(db: Database): number {
  const lists = [SHOWS_TO_ADD, SHOWS_TO_REMOVE, `SELECT 1 ${UNSENT}`];
  return sum(lists.flatMap((sql) => db.column<number>(`SELECT count(*) FROM (${sql})`)));
}

export function unsentSubscriptions(db: Database): {
  added: { id: string; url: string }[];
  removed: string[];
} {
  return { added: db.all(SHOWS_TO_ADD), removed: db.column(SHOWS_TO_REMOVE) };
}

/** A feed in the server's list. `show_id` is null until the feed has been read here. */
interface ServerFeed {
  url: string;
  show_id: string | null;
  problem: string | null;
}

export function addFeed(db: Database, url: string, showId: string | null): void {
  db.run('INSERT OR IGNORE INTO gpodder_shows (url, show_id) VALUES (?, ?)', url, showId);
}

export function saveFeed(db: Database, feed: ServerFeed): void {
  db.run('INSERT OR REPLACE INTO gpodder_shows VALUES (@url, @show_id, @problem)', feed);
}

export function updateFeed(db: Database, feed: ServerFeed): void {
  db.run('UPDATE gpodder_shows SET show_id = @show_id, problem = @problem WHERE url = @url', feed);
}

/** Returns the id of the feed's show, if it had one. */
export function removeFeed(db: Database, url: string): string | null {
  const sql = 'DELETE FROM gpodder_shows WHERE url = ? RETURNING show_id';
  return db.column<string | null>(sql, url)[0] ?? null;
}

export function unreadFeeds(db: Database): { url: string }[] {
  return db.all('SELECT url FROM gpodder_shows WHERE show_id IS NULL');
}

export function showIdOfFeed(db: Database, url: string): string | null {
  const sql = 'SELECT show_id FROM gpodder_shows WHERE url = ?';
  return db.column<string | null>(sql, url)[0] ?? null;
}

/** Unsubscribes unless the server still lists the show under another URL. Returns whether it did. */
export function unsubscribeIfUnlisted(db: Database, id: string): boolean {
  const sql = `UPDATE shows SET subscribed = 0 WHERE id = @id AND subscribed
    AND NOT EXISTS (SELECT 1 FROM gpodder_shows WHERE show_id = @id)`;
  return db.run(sql, { id }) > 0;
}

/** Where another app stopped in an episode. It waits in the inbox until the episode is known here. */
export interface RemotePosition {
  podcast: string;
  episode: string;
  guid: string | null;
  at: string;
  position: number;
  total: number | null;
}

/** Keeps only the latest position of each episode. */
export function addToInbox(db: Database, remote: RemotePosition): void {
  db.run(
    `INSERT INTO gpodder_inbox VALUES (@podcast, @episode, @guid, @at, @position, @total)
     ON CONFLICT DO UPDATE SET guid = @guid, at = @at, position = @position, total = @total WHERE @at >= at`,
    remote,
  );
}

export function feedsInInbox(db: Database): string[] {
  return db.column('SELECT DISTINCT podcast FROM gpodder_inbox');
}

export function inboxOf(db: Database, podcast: string): RemotePosition[] {
  return db.all('SELECT * FROM gpodder_inbox WHERE podcast = ? ORDER BY at', podcast);
}

export function removeFromInbox(db: Database, { podcast, episode }: RemotePosition): void {
  db.run('DELETE FROM gpodder_inbox WHERE podcast = ? AND episode = ?', podcast, episode);
}

/**
 * Returns false where a later change is known, which wins.
 * `remote_at` keeps a clock that runs ahead from winning twice.
 */
export function applyPosition(
  db: Database,
  id: string,
  { at, position }: RemotePosition,
  played: boolean,
): boolean {
  const later = `SELECT 1 FROM listening_changes WHERE episode_id = @id AND (changed_at >= @at OR remote_at >= @at)`;
  if (db.get(later, { id, at })) return false;
  const now = new Date().toISOString();
  const when = at < now ? at : now;
  db.run(
    `UPDATE episodes SET played_at = iif(@played, coalesce(played_at, @when), NULL),
       position_seconds = iif(@played, NULL, nullif(@position, 0)), position_at = @when WHERE id = @id`,
    { id, when, played: Number(played), position },
  );
  db.run('INSERT OR REPLACE INTO listening_changes VALUES (?, ?, 0, ?)', id, when, at);
  return true;
}

export type UnsentRow = EpisodeRow & {
  enclosure_url: string;
  podcast: string;
  changed_at: string;
  unsent: number;
};

export function unsentChanges(db: Database): UnsentRow[] {
  return db.all(`SELECT e.*, g.url AS podcast, c.changed_at, c.unsent ${UNSENT}`);
}

/** An episode that has changed again since `rows` were read stays unsent. */
export function markSent(db: Database, rows: readonly UnsentRow[]): void {
  const sql = 'UPDATE listening_changes SET unsent = 0 WHERE episode_id = ? AND unsent = ?';
  db.transaction(() => rows.forEach(({ id, unsent }) => db.run(sql, id, unsent)));
}
