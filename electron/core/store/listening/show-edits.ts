import { NO_EDITS, showEditsSchema, type ShowEdits, type SkipRules } from '#shared/show-edits.ts';
import { withoutUndefined } from '#shared/without-undefined.ts';
import type { Database } from '../../platform/db/database.ts';
import { skippedRepeats } from '../repeats.ts';
import { showRow } from '../shows.ts';

const parse = (json = '{}'): ShowEdits => ({ ...NO_EDITS, ...(JSON.parse(json) as object) });

export function showEditsOf(db: Database, showId: string): ShowEdits {
  const sql = 'SELECT edits FROM show_edits WHERE show_id = ?';
  return parse(db.column<string>(sql, showRow(db, showId).id)[0]);
}

export function setShowEdits(db: Database, showId: string, changes: Partial<ShowEdits>): void {
  const edits = showEditsSchema.parse({ ...showEditsOf(db, showId), ...withoutUndefined(changes) });
  const json = JSON.stringify({ ...edits, skipChapters: [...new Set(edits.skipChapters)] });
  if (json === JSON.stringify(NO_EDITS)) db.run('DELETE FROM show_edits WHERE show_id = ?', showId);
  else db.run('INSERT OR REPLACE INTO show_edits VALUES (?, ?)', showId, json);
}

/** Every show's edits, read at once. Only a show whose repeats are looked for costs a query an episode. */
export class EditsByShow {
  readonly #db: Database;
  readonly #edits: Map<string, ShowEdits>;
  readonly #withRepeats: Set<string>;

  constructor(db: Database) {
    this.#db = db;
    const rows = db.all<{ show_id: string; edits: string }>('SELECT * FROM show_edits');
    this.#edits = new Map(rows.map((row) => [row.show_id, parse(row.edits)]));
    this.#withRepeats = new Set(db.column<string>('SELECT show_id FROM repeat_settings'));
  }

  get isEmpty(): boolean {
    return this.#edits.size + this.#withRepeats.size === 0;
  }

  has(showId: string): boolean {
    return this.#edits.has(showId) || this.#withRepeats.has(showId);
  }

  /** `hash` is that of the file in hand, where it may differ from the recorded download. */
  of(episode: { id: string; show_id: string }, hash?: string): ShowEdits & SkipRules {
    const { id, show_id: showId } = episode;
    const repeats = this.#withRepeats.has(showId) ? skippedRepeats(this.#db, id, hash) : [];
    return { ...(this.#edits.get(showId) ?? NO_EDITS), repeats };
  }
}
