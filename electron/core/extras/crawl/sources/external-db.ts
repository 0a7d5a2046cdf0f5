import { existsSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { AppError, messageOf } from '#shared/errors.ts';

interface ExpectedSchema {
  /** Such as "a Podcast Index snapshot". */
  what: string;
  table: string;
  columns: readonly string[];
}

/** Opens another program's database for reading, and gives the columns that its table has. */
export function openExternalDb(
  file: string,
  { what, table, columns }: ExpectedSchema,
): { db: Sqlite.Database; present: string[] } {
  if (!existsSync(file)) throw new AppError('not-found', `There is no such file: ${file}`);
  let db: Sqlite.Database | undefined;
  try {
    db = new Sqlite(file, { readonly: true });
    const present = db.prepare('SELECT name FROM pragma_table_info(?)').pluck().all(table);
    const missing = columns.find((column) => !present.includes(column));
    if (missing === undefined) return { db, present: present as string[] };
    throw new Error(`it has no column ${table}.${missing}`);
  } catch (error) {
    db?.close();
    throw new AppError('invalid-input', `${file} cannot be read as ${what}: ${messageOf(error)}.`);
  }
}
