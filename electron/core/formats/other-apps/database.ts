import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { isFile } from './fields.ts';

/** Another app's SQLite file. */
export interface OtherDatabase {
  has: (...tables: string[]) => boolean;
  rows: <Row>(schema: z.ZodType<Row>, sql: string) => Row[];
}

/** Reads a copy: even reading can make SQLite write a journal beside the file. */
export function readDatabase<Value>(file: string, read: (database: OtherDatabase) => Value): Value {
  const scratch = mkdtempSync(path.join(os.tmpdir(), 'podferry-import-'));
  let copy: Sqlite.Database | undefined;
  try {
    for (const suffix of ['', '-wal', '-journal'].filter((each) => isFile(file + each))) {
      copyFileSync(file + suffix, path.join(scratch, `copy${suffix}`));
    }
    const sqlite = (copy = new Sqlite(path.join(scratch, 'copy')));
    const tables = sqlite
      .prepare("SELECT name FROM sqlite_schema WHERE type = 'table'")
      .pluck()
      .all();
    return read({
      has: (...names) => names.every((name) => tables.includes(name)),
      rows: (schema, sql) => z.array(schema).parse(sqlite.prepare(sql).all()),
    });
  } catch (error) {
    if (!(error instanceof Sqlite.SqliteError || error instanceof z.ZodError)) throw error;
    const cause = error instanceof z.ZodError ? 'a row has no id' : error.message;
    throw new AppError(
      'invalid-input',
      `This database is damaged or cut short (${cause}). Export or copy it again.`,
    );
  } finally {
    copy?.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}
