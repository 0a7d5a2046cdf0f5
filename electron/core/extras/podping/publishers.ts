import { randomBytes } from 'node:crypto';
import type { Publisher } from '#shared/contract/extras/podping.ts';
import { AppError } from '#shared/errors.ts';
import type { Database } from '../../platform/db/database.ts';
import { sha256 } from '../../platform/text/digest.ts';

export function listPublishers(db: Database): Publisher[] {
  return db.all('SELECT name, created_at AS createdAt FROM podping_publishers ORDER BY name');
}

/** Returns the token. It is 192 random bits, so a quick hash of it is enough. */
export function addPublisher(db: Database, name: string): string {
  const token = randomBytes(24).toString('hex');
  const added = db.run(
    'INSERT OR IGNORE INTO podping_publishers VALUES (?, ?, ?)',
    ...[name, sha256(token), new Date().toISOString()],
  );
  if (added > 0) return token;
  throw new AppError('invalid-input', `"${name}" has a token. Remove it first to get a new one.`);
}

export function removePublisher(db: Database, name: string): void {
  if (db.run('DELETE FROM podping_publishers WHERE name = ?', name) === 0)
    throw new AppError('not-found', `There is no publisher named "${name}".`);
}

export function publisherWith(db: Database, token: string): string | undefined {
  const sql = 'SELECT name FROM podping_publishers WHERE token_hash = ?';
  return db.column<string>(sql, sha256(token))[0];
}
