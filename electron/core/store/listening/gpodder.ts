import type { GpodderAccount } from '#shared/contract/gpodder.ts';
import { sum } from '#shared/numbers.ts';
import type { Database } from '../../platform/db/database.ts';
import { assignments } from '../assignments.ts';
import { UNSENT } from './gpodder-actions.ts';

interface StateRow {
  subscriptions_since: number;
  subscriptions_sent: number | null;
  actions_since: number;
  reread_at: string | null;
  synced_at: string | null;
  error: string | null;
}

/** Feeds with a login are not sent: they are private, and useless elsewhere without the login. */
const SHOWS_TO_ADD = `SELECT id, url FROM shows WHERE subscribed AND url NOT NULL AND NOT has_login
  AND id NOT IN (SELECT show_id FROM gpodder_shows WHERE show_id NOT NULL)`;

const SHOWS_TO_REMOVE =
  'SELECT g.url FROM gpodder_shows g JOIN shows s ON s.id = g.show_id WHERE NOT s.subscribed';

/** A change of account resets the state, so that the new account is sent everything. */
export function stateFor(db: Database, { service, url, user, device }: GpodderAccount): StateRow {
  const account = JSON.stringify([service, url, user, device]);
  const find = (): StateRow | undefined =>
    db.get('SELECT * FROM gpodder_state WHERE account = ?', account);
  return (
    find() ??
    db.transaction(() => {
      for (const table of ['state', 'shows', 'inbox', 'sent', 'crowded'])
        db.run(`DELETE FROM gpodder_${table}`);
      db.run('UPDATE listening_changes SET unsent = 1, remote_at = NULL, sent_at = NULL');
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

export function serverFeeds(db: Database): ServerFeed[] {
  return db.all('SELECT * FROM gpodder_shows');
}

/** For a URL that the server has returned. */
export function addFeed(db: Database, url: string, showId: string | null): void {
  const sql = `INSERT INTO gpodder_shows (url, show_id, is_listed) VALUES (?, ?, 1)
    ON CONFLICT DO UPDATE SET is_listed = 1`;
  db.run(sql, url, showId);
}

/** For a URL that has been sent. The server may list the show under another. */
export function saveFeed(db: Database, feed: ServerFeed): void {
  db.run('INSERT OR REPLACE INTO gpodder_shows VALUES (@url, @show_id, @problem, 0)', feed);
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
  if (db.get('SELECT 1 FROM gpodder_shows WHERE show_id = ? AND is_listed', id)) return false;
  db.run('DELETE FROM gpodder_shows WHERE show_id = ?', id);
  return db.run('UPDATE shows SET subscribed = 0 WHERE id = ? AND subscribed', id) > 0;
}

export function showsTitled(db: Database, title: string | null): string[] {
  return db.column('SELECT id FROM shows WHERE subscribed AND url NOT NULL AND title = ?', title);
}
