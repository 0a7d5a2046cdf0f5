import type { GpodderAccount, GpodderStatus } from '#shared/contract/gpodder.ts';
import type { Database } from '../../platform/db/database.ts';
import type { Services } from '../../platform/services.ts';

export const SECRET = 'gpodder';

export interface StateRow {
  subscriptions_since: number;
  actions_since: number;
  synced_at: string | null;
  error: string | null;
}

/** A feed that needs a login is of no use elsewhere without it, and is nobody else's business. */
export const SHOWS_TO_ADD = `SELECT id, url FROM shows WHERE subscribed AND url NOT NULL AND NOT has_login
  AND id NOT IN (SELECT show_id FROM gpodder_shows WHERE show_id NOT NULL)`;

export const SHOWS_TO_REMOVE =
  'SELECT g.url FROM gpodder_shows g JOIN shows s ON s.id = g.show_id WHERE NOT s.subscribed';

export const UNSENT = `FROM listening_changes c JOIN episodes e ON e.id = c.episode_id
  JOIN gpodder_shows g ON g.show_id = e.show_id AND g.problem IS NULL JOIN shows s ON s.id = e.show_id
  WHERE c.unsent AND e.enclosure_url NOT NULL AND NOT s.has_login GROUP BY e.id`;

/** Another account starts from nothing, and is told everything. */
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

export function gpodderStatus({ db, config }: Services): GpodderStatus {
  const account = config.values.gpodder;
  if (account === null) return { account, syncedAt: null, error: null, waiting: 0, warnings: [] };
  const { synced_at: syncedAt, error } = stateFor(db, account);
  const waiting = [SHOWS_TO_ADD, SHOWS_TO_REMOVE, `SELECT 1 ${UNSENT}`]
    .flatMap((sql) => db.column<number>(`SELECT count(*) FROM (${sql})`))
    .reduce((sum, count) => sum + count);
  return { account, syncedAt, error, waiting, warnings: feedWarnings(db) };
}
