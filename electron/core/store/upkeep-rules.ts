import { NO_UPKEEP, type RuleChanges, type UpkeepRules } from '#shared/upkeep-rules.ts';
import type { Database } from '../platform/db/database.ts';
import type { Uses } from '../platform/services.ts';
import { assignments } from './assignments.ts';

export function ownRules(db: Database, showId: string): RuleChanges {
  const [rules = '{}'] = db.column<string>('SELECT upkeep FROM shows WHERE id = ?', showId);
  return JSON.parse(rules) as RuleChanges;
}

export function saveOwnRules(db: Database, showId: string, rules: RuleChanges): void {
  db.run('UPDATE shows SET upkeep = ? WHERE id = ?', JSON.stringify(rules), showId);
}

export function ownRulesOfSubscribed(db: Database): { id: string; rules: RuleChanges }[] {
  return db
    .all<{ id: string; upkeep: string }>('SELECT id, upkeep FROM shows WHERE subscribed')
    .map(({ id, upkeep }) => ({ id, rules: JSON.parse(upkeep) as RuleChanges }));
}

export function rulesFor({ db, config }: Uses<'db' | 'config'>, showId: string): UpkeepRules {
  return { ...NO_UPKEEP, ...config.values.upkeep, ...ownRules(db, showId) };
}

interface UpkeepNotes {
  downloaded_at: string;
  server_modified_at: string | null;
  checked_at: string;
  tried_at: string;
  declined: number;
}

/** Does nothing for an unknown episode. */
export function noteUpkeep(db: Database, episodeId: string, notes: Partial<UpkeepNotes>): void {
  db.run(
    'INSERT OR IGNORE INTO episode_upkeep (episode_id) SELECT id FROM episodes WHERE id = ?',
    episodeId,
  );
  const sql = `UPDATE episode_upkeep SET ${assignments(notes)} WHERE episode_id = @episodeId`;
  db.run(sql, { ...notes, episodeId });
}
