import type { ValidInputOf } from '#shared/contract/index.ts';
import type { Database } from '../../platform/db/database.ts';
import { showRow } from '../shows.ts';

export function preferencesOf(
  db: Database,
  showId: string,
): { speed: number | null; allowsPictures: boolean } {
  const row = db.get<{ own_speed: number | null; allows_pictures: number }>(
    'SELECT * FROM show_listening WHERE show_id = ?',
    showId,
  );
  return { speed: row?.own_speed ?? null, allowsPictures: row?.allows_pictures === 1 };
}

export function setPreferences(
  db: Database,
  { showId, speed, allowsPictures }: ValidInputOf<'listening.configure'>,
): void {
  const before = preferencesOf(db, showRow(db, showId).id);
  db.run(
    'INSERT OR REPLACE INTO show_listening (show_id, own_speed, allows_pictures) VALUES (?, ?, ?)',
    ...[
      showId,
      speed === undefined ? before.speed : speed,
      Number(allowsPictures ?? before.allowsPictures),
    ],
  );
}
