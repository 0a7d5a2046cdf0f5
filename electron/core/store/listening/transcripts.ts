import type { OutputOf } from '#shared/contract/index.ts';
import type { TranscriptHit, TranscriptLine } from '#shared/contract/listening.ts';
import type { Database } from '../../platform/db/database.ts';
import { searchable, searchExpression } from '../search-index.ts';

const LINE = 'l.start_seconds AS startSeconds, l.end_seconds AS endSeconds, l.speaker, l.text';

export interface StoredTranscript {
  language: string;
  /** A hash of the language and URLs that the feed offered when this was fetched. */
  offer: string;
  lines: TranscriptLine[];
}

export function storedTranscript(db: Database, episodeRow: number): StoredTranscript | null {
  const head = db.get<Omit<StoredTranscript, 'lines'>>(
    'SELECT language, offer FROM transcripts WHERE episode_row = ?',
    episodeRow,
  );
  const sql = `SELECT ${LINE} FROM transcript_lines l WHERE episode_row = ? ORDER BY row`;
  return head ? { ...head, lines: db.all(sql, episodeRow) } : null;
}

export function storeTranscript(
  db: Database,
  episodeRow: number,
  { language, offer, lines }: StoredTranscript,
): void {
  db.transaction(() => {
    db.run('DELETE FROM transcripts WHERE episode_row = ?', episodeRow);
    db.run('DELETE FROM transcript_failures WHERE episode_row = ?', episodeRow);
    db.run('INSERT INTO transcripts VALUES (?, ?, ?)', episodeRow, language, offer);
    for (const { startSeconds, endSeconds, speaker, text } of lines) {
      db.run(
        'INSERT INTO transcript_lines VALUES (NULL, ?, ?, ?, ?, ?)',
        ...[episodeRow, startSeconds, endSeconds, speaker, text],
      );
      db.run(
        'INSERT INTO transcript_search (rowid, text) VALUES (last_insert_rowid(), ?)',
        searchable(text),
      );
    }
  });
}

/** Hits are not ordered by rank, which would have to weigh every line that starts with the first letter typed. */
export function searchTranscripts(
  db: Database,
  search: string,
  limit: number,
): OutputOf<'transcripts.search'> {
  const found = db.all<TranscriptHit>(
    `SELECT l.row AS id, ${LINE}, e.id AS episodeId, e.title, s.title AS showTitle
     FROM transcript_search
     CROSS JOIN transcript_lines l ON l.row = transcript_search.rowid
     CROSS JOIN episodes e ON e.row = l.episode_row
     CROSS JOIN shows s ON s.id = e.show_id
     WHERE transcript_search MATCH ? AND s.subscribed
     ORDER BY transcript_search.rowid DESC LIMIT ?`,
    ...[searchExpression(search), limit + 1],
  );
  const episodes = [...new Set(found.map(({ episodeId }) => episodeId))];
  const hits = found
    .slice(0, limit)
    .sort((a, b) => episodes.indexOf(a.episodeId) - episodes.indexOf(b.episodeId) || a.id - b.id);
  return { hits, hasMore: found.length > limit };
}

export function hasTranscript(db: Database, episodeRow: number): boolean {
  return db.get('SELECT 1 FROM transcripts WHERE episode_row = ?', episodeRow) !== undefined;
}

export interface MissingTranscript {
  episodeId: string;
  row: number;
  /** The first that the feed offers over HTTP. */
  url: string | null;
  failures: number;
}

/** Downloaded episodes whose transcript is due to be fetched: the newest first, and failed ones last. */
export function missingTranscripts(db: Database, now: Date): MissingTranscript[] {
  return db.all(
    `SELECT e.id AS episodeId, e.row, coalesce(t.failures, 0) AS failures,
       (SELECT value ->> 'url' FROM json_each(n.details, '$.podcast.transcripts')
        WHERE value ->> 'url' LIKE 'http%') AS url
     FROM files f CROSS JOIN episodes e ON e.id = f.episode_id
     CROSS JOIN shows s ON s.id = e.show_id
     CROSS JOIN episode_notes n ON n.episode_row = e.row
     LEFT JOIN transcript_failures t ON t.episode_row = e.row
     WHERE s.subscribed AND e.row NOT IN (SELECT episode_row FROM transcripts)
       AND instr(n.details, '"transcripts"') AND coalesce(t.retry_at, '') <= ?
     ORDER BY 3, e.published_at DESC`,
    now.toISOString(),
  );
}

export function noteTranscriptFailure(db: Database, episodeRow: number, retryAt: Date): void {
  db.run(
    `INSERT INTO transcript_failures SELECT row, 1, ? FROM episodes WHERE row = ?
     ON CONFLICT DO UPDATE SET failures = failures + 1, retry_at = excluded.retry_at`,
    ...[retryAt.toISOString(), episodeRow],
  );
}
