import { AppError } from '#shared/errors.ts';
import type { FeedVersion } from '../../features/feeds/fetch-feed.ts';
import { CRAWL_STATE_MIGRATIONS } from '../../platform/db/crawl-schema.ts';
import { Database } from '../../platform/db/database.ts';
import type { Verdict } from './model.ts';

/** A feed's last outcome. Its version is that of the content which `destination` holds. */
export interface OutcomeRow extends Verdict, FeedVersion {
  url: string;
  destination: string;
  http_status: number | null;
  non_music: number;
  trusted: number;
  attempted_at: number;
  duration_ms: number;
}

/** Cursors and outcomes in one SQLite file, which is made by the first write. */
export class CrawlState {
  readonly file: string;
  readonly #db: Database;
  #isOpen = false;

  constructor(file: string, db = new Database(file, CRAWL_STATE_MIGRATIONS)) {
    this.file = file;
    this.#db = db;
  }

  get db(): Database {
    if (this.#isOpen) return this.#db;
    try {
      this.#db.open();
    } catch (error) {
      if (error instanceof AppError && error.code === 'newer-format') throw error;
      const advice = 'Check the path, or move the file away to start anew.';
      throw new AppError('disk', `${this.file} cannot be opened as a crawl's state. ${advice}`, {
        cause: error,
      });
    }
    this.#isOpen = true;
    return this.#db;
  }

  get #exists(): boolean {
    return this.#isOpen || this.#db.exists;
  }

  cursor(name: string): string | undefined {
    if (!this.#exists) return undefined;
    return this.db.column<string>('SELECT value FROM crawl_cursors WHERE name = ?', name)[0];
  }

  /** Where stophammer-crawler stopped, if this was its file. */
  inheritedCursor(table: 'import_progress' | 'gossip_progress', key: string): string | undefined {
    if (!this.#exists || !this.db.get('SELECT 1 FROM sqlite_master WHERE name = ?', table))
      return undefined;
    return this.db.column<string>(`SELECT value FROM ${table} WHERE key = ?`, key)[0];
  }

  setCursor(name: string, value: string | null): void {
    if (value === null) this.db.run('DELETE FROM crawl_cursors WHERE name = ?', name);
    else this.db.run('INSERT OR REPLACE INTO crawl_cursors VALUES (?, ?)', name, value);
  }

  outcome(url: string): OutcomeRow | undefined {
    if (!this.#exists) return undefined;
    return this.db.get<OutcomeRow>('SELECT * FROM crawl_outcomes WHERE url = ?', url);
  }

  remember(row: OutcomeRow): void {
    this.db.run(
      `INSERT OR REPLACE INTO crawl_outcomes VALUES (:url, :destination, :outcome, :reason,
         :http_status, :non_music, :trusted, :content_hash, :etag, :last_modified,
         1 + coalesce((SELECT attempts FROM crawl_outcomes WHERE url = :url), 0),
         :attempted_at, :duration_ms)`,
      row,
    );
  }

  close(): void {
    this.#db.close();
  }
}
