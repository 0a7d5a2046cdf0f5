import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import type { EpisodeFacts } from '#shared/naming/facts.ts';
import type { Database } from '../platform/db/database.ts';
import { NEWEST_FIRST } from './episode-query.ts';
import type { EpisodeRow } from './episodes.ts';

const SAMPLE_COUNT = 6;

export interface FactsRow extends EpisodeRow {
  show_title: string;
  show_author: string | null;
  show_album: string | null;
  /** The download's path, if there is a download. */
  path: string | null;
}

export const FACTS_COLUMNS =
  'e.*, s.title AS show_title, s.author AS show_author, s.album AS show_album, f.path';
export const FACTS_TABLES =
  'episodes e JOIN shows s ON s.id = e.show_id LEFT JOIN files f ON f.episode_id = e.id';

export function factsOf(row: FactsRow): EpisodeFacts {
  // Until the file is here, the URL is the best guess at its type.
  const extension = extensionOf(row.path ?? row.enclosure_url?.split(/[?#]/)[0] ?? '');
  return {
    id: row.id,
    podcast: row.show_title,
    title: row.title,
    author: row.author ?? row.show_author,
    number: row.number,
    season: row.season,
    index: row.position,
    place: row.place,
    publishedAt: row.published_at,
    sortAt: row.sort_at,
    utcOffset: row.utc_offset,
    extension: row.path !== null || MEDIA_EXTENSIONS.has(extension) ? extension : 'mp3',
  };
}

/** The newest episodes of several shows, taken from each in turn. */
export function sampleFacts(db: Database): EpisodeFacts[] {
  const rows = db.all<FactsRow>(
    `SELECT ${FACTS_COLUMNS} FROM ${FACTS_TABLES}
     WHERE s.id IN (SELECT id FROM shows WHERE subscribed LIMIT @count)
     ORDER BY row_number() OVER (PARTITION BY s.id ORDER BY ${NEWEST_FIRST}), s.title LIMIT @count`,
    { count: SAMPLE_COUNT },
  );
  return rows.map(factsOf);
}
