import type Sqlite from 'better-sqlite3';
import { openExternalDb } from './external-db.ts';

export type Scope = 'all' | 'not-wavlake' | 'wavlake';

export interface SnapshotRow {
  id: number;
  url: string;
  guid: string;
  title: string;
}

const SCHEMA = { what: 'a Podcast Index snapshot', table: 'podcasts', columns: ['id', 'url'] };
const WAVLAKE_HOSTS = ['wavlake.com', 'www.wavlake.com'];

/** The Podcast Index's table of feeds, a page at a time. Dead feeds are left out. */
export class Snapshot {
  readonly lastId: number;
  readonly #db: Sqlite.Database;
  readonly #page: Sqlite.Statement;

  constructor(file: string, scope: Scope = 'all') {
    const { db, present } = openExternalDb(file, SCHEMA);
    const text = (column: string): string =>
      present.includes(column) ? `CAST(coalesce(${column}, '') AS TEXT)` : `''`;
    const isWavlake = WAVLAKE_HOSTS.map(
      (host) =>
        `${text('host')} = '${host}' OR url LIKE 'https://${host}/%' OR url LIKE 'http://${host}/%'`,
    ).join(' OR ');
    const inScope = { all: '1', wavlake: `(${isWavlake})`, 'not-wavlake': `NOT (${isWavlake})` };
    this.#db = db;
    this.#page = db.prepare(
      `SELECT id, ${text('url')} AS url, ${text('podcastGuid')} AS guid, ${text('title')} AS title
       FROM podcasts WHERE id > ? AND ${text('dead')} IN ('', '0') AND ${inScope[scope]}
       ORDER BY id LIMIT ?`,
    );
    this.lastId = Number(db.prepare('SELECT max(id) FROM podcasts').pluck().get());
  }

  after(id: number, count: number): SnapshotRow[] {
    return this.#page.all(id, count) as SnapshotRow[];
  }

  close(): void {
    this.#db.close();
  }
}
