import { foldText, holdsWords } from '#shared/fold-text.ts';
import type { Database } from '../db/database.ts';

/** These scripts put no spaces between words, so each of their characters is indexed as one. */
const UNSPACED =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Script=Thai}ー]/gu;
const ONE_LETTER = /^[^\p{L}\p{N}]*[\p{L}\p{N}][^\p{L}\p{N}]*$/u;

/** Text as every search index takes it, to be found by `searchExpression`. */
export const searchable = (text: string): string => foldText(text).replace(UNSPACED, ' $& ');

interface IndexEntry {
  row: number;
  title: string;
  show: string;
  /** The notes and people, made `searchable` already, which is work for another thread. */
  words: string;
}

/** Call it last in a transaction: FTS5 writes out what it holds when another statement or a lower row comes. */
export function indexEpisodes(db: Database, entries: readonly IndexEntry[]): void {
  for (const { row, title, show, words } of entries.toSorted((a, b) => a.row - b.row)) {
    db.run(
      'INSERT OR REPLACE INTO episode_search (rowid, title, show, notes) VALUES (?, ?, ?, ?)',
      ...[BigInt(row), searchable(title), searchable(show), words],
    );
  }
}

/** Quotes every word, so that nothing typed is taken for FTS5 syntax. */
export function searchExpression(typed: string): string {
  const words = typed.split(/[\s\p{Cc}]+/u).filter((word) => /[\p{L}\p{N}]/u.test(word));
  // One letter begins too many words to be of use, or quick.
  const terms = words.map(
    (word) => `"${searchable(word).replaceAll('"', '""')}"${ONE_LETTER.test(word) ? '' : '*'}`,
  );
  return [...new Set(terms)].join(' ') || '""';
}

export function matchingShowIds(db: Database, typed: string): string[] {
  const matches = holdsWords(typed);
  return db
    .all<{ id: string; words: string }>(
      `SELECT s.id, concat_ws(' ', s.title, s.author,
         (SELECT group_concat(tag, ' ') FROM show_tags WHERE show_id = s.id),
         (SELECT group_concat(value ->> 'value', ' ') FROM json_each(d.details, '$.podcast.people'))
       ) AS words
       FROM shows s LEFT JOIN show_details d ON d.show_id = s.id WHERE s.subscribed`,
    )
    .flatMap(({ id, words }) => (matches(words) ? id : []));
}
