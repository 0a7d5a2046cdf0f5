import type { Database } from '../db/database.ts';

/** These scripts put no spaces between words, so each of their characters is indexed as one. */
const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/gu;

const spaced = (text: string): string => text.replace(UNSPACED, ' $& ');

export function indexEpisode(
  db: Database,
  row: number,
  text: { title: string; show: string; notes: string },
): void {
  db.run(
    'INSERT OR REPLACE INTO episode_search (rowid, title, show, notes) VALUES (?, ?, ?, ?)',
    ...[BigInt(row), spaced(text.title), spaced(text.show), spaced(text.notes)],
  );
}

/** Quotes every word, so that nothing typed is taken for FTS5 syntax. */
export function searchExpression(typed: string): string {
  const words = typed.split(/[\s\p{Cc}]+/u).filter((word) => /[\p{L}\p{N}]/u.test(word));
  return words.map((word) => `"${spaced(word).replaceAll('"', '""')}"*`).join(' ') || '""';
}
