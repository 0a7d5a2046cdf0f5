import type { PublisherKey } from '#shared/contract/downloads.ts';
import type { Database } from '../../platform/db/database.ts';

export interface StoredKey extends PublisherKey {
  armored: string;
}

export function list(db: Database): PublisherKey[] {
  return db.all('SELECT fingerprint, name FROM publisher_keys ORDER BY name');
}

export function armored(db: Database): string[] {
  return db.column('SELECT armored FROM publisher_keys');
}

/** A key that is there already is replaced, which brings in its new subkeys and revocations. */
export function save(db: Database, keys: readonly StoredKey[]): void {
  const sql = 'INSERT OR REPLACE INTO publisher_keys VALUES (@fingerprint, @name, @armored)';
  db.transaction(() => keys.forEach((key) => db.run(sql, { ...key })));
}

export function remove(db: Database, fingerprint: string): void {
  db.run('DELETE FROM publisher_keys WHERE fingerprint = ?', fingerprint);
}
