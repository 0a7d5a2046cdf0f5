import { Database } from '../../platform/db/database.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { FACTS_COLUMNS, FACTS_TABLES, type FactsRow } from '../episode-facts.ts';
import { OLDEST_FIRST } from '../episode-query.ts';
import type { EpisodeRow } from '../episodes.ts';
import { EPISODE_PINNED, IN_PINNED_SHOW, SHOW_PINNED } from './pins.ts';

export interface CandidateRow extends FactsRow, FileState {
  show_url: string | null;
  show_image_url: string | null;
  is_serial: number;
  subscribed: number;
  measured_seconds: number | null;
  pinned: number;
  /** Pinned, and not just until it is played. */
  kept: number;
  show_pinned: number;
}

type ShowInScope = Pick<CandidateRow, 'id' | 'is_serial'>;

const SELECT_CANDIDATES = `
  SELECT ${FACTS_COLUMNS}, s.url AS show_url, s.subscribed, s.is_serial, s.image_url AS show_image_url,
    f.size, f.modified_ms AS modifiedMs, f.hash, f.marks, l.seconds AS measured_seconds,
    e.id IN (${EPISODE_PINNED}) AS pinned,
    e.id IN (${EPISODE_PINNED} AND NOT until_played) AS kept, e.id IN (${IN_PINNED_SHOW}) AS show_pinned
  FROM ${FACTS_TABLES} LEFT JOIN audio_lengths l ON l.hash = f.hash
  WHERE e.id IN (
    SELECT episode_id FROM files UNION ${EPISODE_PINNED} UNION ${SHOW_PINNED}
    UNION SELECT value FROM json_each(@others)
  )
  ORDER BY ${OLDEST_FIRST}, e.row`;

/** The downloaded and the pinned episodes, and `others`, oldest first. */
export function candidates(
  db: Database,
  device: string,
  others: readonly string[],
): CandidateRow[] {
  return db.all(SELECT_CANDIDATES, { device, others: JSON.stringify(others) });
}

/** The subscribed shows with one of these ids or tags, or with null all of them. */
export function showsInScope(
  db: Database,
  scope: { showIds: string[]; tags: string[] } | null,
): ShowInScope[] {
  return db.all(
    `SELECT id, is_serial FROM shows WHERE subscribed AND url NOT NULL AND (
       @all OR id IN (SELECT value FROM json_each(@shows))
       OR id IN (SELECT show_id FROM show_tags WHERE tag IN (SELECT value FROM json_each(@tags))))`,
    {
      all: Number(!scope),
      shows: JSON.stringify(scope?.showIds ?? []),
      tags: JSON.stringify(scope?.tags ?? []),
    },
  );
}

/** The type is only in the episode's details, which are not read unless a type is asked for. */
const HAS_TYPE = `(@types != '[]' AND EXISTS (
  SELECT 1 FROM episode_notes WHERE episode_row = episodes.row
    AND details ->> 'episodeType' IN (SELECT value FROM json_each(@types))))`;

/** Those of the episodes that are of this type, such as `trailer`. */
export function episodesOfType(db: Database, ids: readonly string[], type: string): string[] {
  return db.column(
    `SELECT id FROM episodes WHERE id IN (SELECT value FROM json_each(@ids)) AND ${HAS_TYPE}`,
    { ids: JSON.stringify(ids), types: JSON.stringify([type]) },
  );
}

/** A show's unplayed episodes, downloaded or not. Older episodes are included only when there is a limit. */
export function dueEpisodes(
  db: Database,
  show: string,
  query: {
    oldestFirst: boolean;
    limit: number | null;
    heard: string[];
    onDevice: string[];
    skippedTypes: string[];
  },
): string[] {
  const direction = query.oldestFirst ? 'ASC' : 'DESC';
  return db.column(
    `SELECT id FROM episodes WHERE show_id = @show AND played_at IS NULL AND deleted_at IS NULL
       AND (@limit > 0 OR is_new) AND id NOT IN (SELECT value FROM json_each(@heard))
       AND (tidied_at IS NULL OR id IN (SELECT value FROM json_each(@held)))
       AND (listing != 'gone' OR id IN (SELECT episode_id FROM files))
       AND NOT ${HAS_TYPE}
     ORDER BY sort_at ${direction}, place ${direction} LIMIT @limit`,
    {
      show,
      limit: query.limit ?? -1,
      heard: JSON.stringify(query.heard),
      types: JSON.stringify(query.skippedTypes),
      held: JSON.stringify(query.onDevice),
    },
  );
}

export function subscribedFolders(db: Database): string[] {
  return db.column('SELECT folder FROM shows WHERE subscribed');
}

/** Those of the episodes that the library has, with their show's title. */
export function withShowTitles(
  db: Database,
  ids: Iterable<string | null>,
): (EpisodeRow & { show: string; album: string | null })[] {
  return db.all(
    `SELECT e.*, s.title AS show, s.album FROM episodes e JOIN shows s ON s.id = e.show_id
     WHERE e.id IN (SELECT value FROM json_each(?))`,
    JSON.stringify([...ids]),
  );
}
