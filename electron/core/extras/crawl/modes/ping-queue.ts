import type { Database } from '../../../platform/db/database.ts';

const RETRY_MS = 180_000;
const MAX_FAILURES = 5;

export interface Queued {
  url: string;
  pings: number;
  failures: number;
}

/** The pinged feeds that are not crawled yet. The queue survives a crash. */
export class PingQueue {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get size(): number {
    return this.#db.column<number>('SELECT count(*) FROM crawl_queue')[0] ?? 0;
  }

  /** Pings for a feed that is waiting are merged. */
  add(url: string, dueAt: number): void {
    this.#db.run(
      `INSERT INTO crawl_queue (url, due_at) VALUES (?, ?) ON CONFLICT DO UPDATE
       SET pings = pings + 1, failures = 0, due_at = min(due_at, excluded.due_at)`,
      ...[url, dueAt],
    );
  }

  next(busy: readonly string[]): Queued | undefined {
    return this.#db.get<Queued>(
      `SELECT url, pings, failures FROM crawl_queue
       WHERE due_at <= ? AND url NOT IN (SELECT value FROM json_each(?)) ORDER BY due_at LIMIT 1`,
      ...[Date.now(), JSON.stringify(busy)],
    );
  }

  /** A feed that was pinged again meanwhile is queued for `againAt`, because the fetch may have been too early. */
  finish({ url, pings }: Queued, againAt: number): void {
    if (this.#db.run('DELETE FROM crawl_queue WHERE url = ? AND pings = ?', url, pings) === 0)
      this.#db.run('UPDATE crawl_queue SET due_at = ? WHERE url = ?', againAt, url);
  }

  /** Returns false once the feed has failed too often. An unavailable node does not count as a failure. */
  postpone({ url, failures }: Queued, isFeedsFault: boolean): boolean {
    const total = failures + Number(isFeedsFault);
    if (total >= MAX_FAILURES) return false;
    const sql = 'UPDATE crawl_queue SET due_at = ?, failures = ? WHERE url = ?';
    this.#db.run(sql, Date.now() + RETRY_MS, total, url);
    return true;
  }
}
