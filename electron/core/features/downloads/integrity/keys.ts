import type { PublisherKey } from '#shared/contract/downloads.ts';
import type { Services } from '../../../platform/services.ts';

export function listKeys({ db }: Services): PublisherKey[] {
  return db.all<PublisherKey>('SELECT fingerprint, name FROM publisher_keys ORDER BY name');
}

/** A key that is there already is replaced, which brings in its new subkeys and revocations. */
export async function addKeys({ db, events, workers }: Services, text: string): Promise<void> {
  const keys = await workers.run('readPublicKeys', { text });
  const sql = 'INSERT OR REPLACE INTO publisher_keys VALUES (@fingerprint, @name, @armored)';
  db.transaction(() => keys.forEach((key) => db.run(sql, { ...key })));
  events.changed('settings.changed');
}

export function removeKey({ db, events }: Services, fingerprint: string): void {
  db.run('DELETE FROM publisher_keys WHERE fingerprint = ?', fingerprint);
  events.changed('settings.changed');
}
