import { foldText, matchesWords } from '#shared/fold-text.ts';
import type { Database } from '../platform/db/database.ts';

/** These scripts put no spaces between words, so each of their characters is indexed as one. */
const UNSPACED =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Script=Thai}ー]/gu;
/** A shorter prefix matches too many words to be looked up quickly, so titles index their short prefixes. */
const MIN_PREFIX_LENGTH = 4;
const LONG_WORD = /(?<![\p{L}\p{N}])([\p{L}\p{N}]{2})[\p{L}\p{N}]/gu;

/** Text as every search index takes it, to be found by `searchExpression`. */
export const searchable = (text: string): string => foldText(text).replace(UNSPACED, ' $& ');

function withShortPrefixes(title: string): string {
  const text = searchable(title);
  return [text, ...Array.from(text.matchAll(LONG_WORD), ([three, two]) => `${two} ${three}`)].join(
    ' ',
  );
}

interface IndexEntry {
  row: number;
  title: string;
  /** The notes and people, already made `searchable` on a worker thread. */
  words: string;
}

/** Call it last in a transaction: FTS5 writes out what it holds at any other statement, or a lower rowid. */
export function indexEpisodes(
  db: Database,
  showTitle: string,
  entries: readonly IndexEntry[],
): void {
  const show = withShortPrefixes(showTitle);
  for (const { row, title, words } of entries.toSorted((a, b) => a.row - b.row)) {
    db.run(
      'INSERT OR REPLACE INTO episode_search (rowid, title, show, notes) VALUES (?, ?, ?, ?)',
      ...[BigInt(row), withShortPrefixes(title), show, words],
    );
  }
}

/** Quotes every word, so that nothing typed is taken for FTS5 syntax. */
export function searchExpression(typed: string, shortestPrefix = MIN_PREFIX_LENGTH): string {
  const words = typed.split(/[\s\p{Cc}]+/u).filter((word) => /[\p{L}\p{N}]/u.test(word));
  const terms = words.map(searchable).map((word) => {
    const isPrefix = (word.match(/[\p{L}\p{N}]/gu)?.length ?? 0) >= shortestPrefix;
    return `"${word.replaceAll('"', '""')}"${isPrefix ? '*' : ''}`;
  });
  return [...new Set(terms)].join(' ') || '""';
}

export function matchingShowIds(db: Database, typed: string): string[] {
  const matches = matchesWords(typed);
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
