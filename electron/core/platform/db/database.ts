import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { AppError } from '#shared/errors.ts';
import { systemCode } from '../failure.ts';
import { makeFolderSync } from '../files/make-folder.ts';
import { MIGRATIONS, type Migration } from './migrations/index.ts';

const BUSY_TIMEOUT_MS = 10_000;

/** The library's SQLite file. Statements are prepared once; values always go in as parameters. */
export class Database {
  readonly #file: string;
  readonly #migrations: readonly Migration[];
  readonly #statements = new Map<string, Sqlite.Statement>();
  #connection: Sqlite.Database | undefined;

  constructor(file: string, migrations: readonly Migration[] = MIGRATIONS) {
    this.#file = file;
    this.#migrations = migrations;
  }

  /** Also called by the first query, so that a command that needs no library creates none. */
  open(): Sqlite.Database {
    if (this.#connection) return this.#connection;
    const file = this.#file;
    makeFolderSync(path.dirname(file));
    const sqlite = (this.#connection = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS }));
    try {
      this.#refuseNewer(file, this.#migrations);
      this.#useWriteAheadLog();
      sqlite.pragma('synchronous = NORMAL');
      sqlite.pragma('foreign_keys = ON');
      sqlite.pragma('temp_store = MEMORY');
      // A refresh writes the same index pages again and again; fewer checkpoints copy them less often.
      sqlite.pragma('wal_autocheckpoint = 4000');
      this.#migrate(file, this.#migrations);
      return sqlite;
    } catch (error) {
      sqlite.close();
      this.#connection = undefined;
      if (!['SQLITE_NOTADB', 'SQLITE_CORRUPT'].includes(systemCode(error) ?? '')) throw error;
      const advice = 'Restore it from a backup, or move it away to start anew.';
      throw new AppError('disk', `${file} is damaged, or is not a Podferry library. ${advice}`);
    }
  }

  get exists(): boolean {
    return existsSync(this.#file);
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#prepare(sql).all(...parameters) as Row[];
  }

  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- SQL gives the row its shape
  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.#prepare(sql).get(...parameters) as Row | undefined;
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...parameters: unknown[]): Value[] {
    return this.#prepare(sql)
      .pluck()
      .all(...parameters) as Value[];
  }

  /** Returns the number of rows changed. */
  run(sql: string, ...parameters: unknown[]): number {
    return this.#prepare(sql).run(...parameters).changes;
  }

  /** Returns the new row's rowid. */
  insert(sql: string, ...parameters: unknown[]): number {
    return Number(this.#prepare(sql).run(...parameters).lastInsertRowid);
  }

  /** Takes the write lock at once, so that what is read inside still holds when it is written. */
  transaction<Value>(work: () => Value): Value {
    return this.open().transaction(work).immediate();
  }

  /** A transaction that is on the disk when it returns, so that even a power cut cannot undo it. */
  durableTransaction<Value>(work: () => Value): Value {
    this.open().pragma('synchronous = FULL');
    try {
      return this.transaction(work);
    } finally {
      this.open().pragma('synchronous = NORMAL');
    }
  }

  /** Changes whenever another process has written to the database. */
  get outsideVersion(): number {
    return this.open().pragma('data_version', { simple: true }) as number;
  }

  /** A commit survives a crash. After this call, it also survives a power cut. */
  flush(): void {
    this.get('PRAGMA wal_checkpoint(FULL)');
  }

  close(): void {
    this.#connection?.close();
  }

  #prepare(sql: string): Sqlite.Statement {
    const statement = this.#statements.get(sql) ?? this.open().prepare(sql);
    this.#statements.set(sql, statement);
    return statement.reader ? statement.pluck(false) : statement;
  }

  get #version(): number {
    return this.open().pragma('user_version', { simple: true }) as number;
  }

  #refuseNewer(file: string, migrations: readonly Migration[]): void {
    if (this.#version <= migrations.length) return;
    throw new AppError('newer-format', `${file} is from a newer Podferry. Update to open it.`);
  }

  /** SQLite does not wait for this switch, so two first runs at once have to take turns. */
  #useWriteAheadLog(): void {
    const deadline = Date.now() + BUSY_TIMEOUT_MS;
    for (;;) {
      try {
        this.open().pragma('journal_mode = WAL');
        return;
      } catch (error) {
        if (systemCode(error) !== 'SQLITE_BUSY' || Date.now() > deadline) throw error;
      }
    }
  }

  #migrate(file: string, migrations: readonly Migration[]): void {
    const version = this.#version;
    if (version > 0 && version < migrations.length) {
      const backup = `${file}.v${version}.backup`;
      rmSync(backup, { force: true });
      this.open().prepare('VACUUM INTO ?').run(backup);
    }
    for (const [from, migration] of migrations.entries()) {
      if (this.#version > from) continue;
      this.transaction(() => {
        // Another process may have got there while this one waited for the lock.
        if (this.#version > from) return;
        if (typeof migration === 'string') this.open().exec(migration);
        else migration(this.open());
        this.open().pragma(`user_version = ${from + 1}`);
      });
    }
  }
}
