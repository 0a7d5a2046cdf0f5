import { wantedVersions } from '../../features/downloads/episode-versions.ts';
import { servedBy } from '../../features/downloads/served.ts';
import { showCredentials } from '../../features/feeds/login.ts';
import { isUntouched } from '../../features/local-files/files.ts';
import type { Services } from '../../platform/services.ts';
import type { EpisodeRow } from '../../store/episodes.ts';
import { showRow } from '../../store/shows.ts';
import { noteUpkeep } from '../../store/upkeep-rules.ts';

export type NewerRow = EpisodeRow & { show_title: string; known_at: string };

/** Once listening has begun, another cut of the audio would lose the place. */
const SELECT_DUE = `
  SELECT e.*, s.title AS show_title, coalesce(u.server_modified_at, u.downloaded_at) AS known_at
  FROM files f JOIN episodes e ON e.id = f.episode_id JOIN shows s ON s.id = e.show_id
  JOIN episode_upkeep u ON u.episode_id = e.id
  WHERE s.subscribed AND NOT s.paused AND e.listing != 'gone' AND e.enclosure_url NOT NULL
    AND e.played_at IS NULL AND NOT e.favourite AND coalesce(e.position_seconds, 0) = 0
    AND coalesce(u.checked_at, u.downloaded_at) <= ? AND e.id NOT IN (SELECT episode_id FROM downloads WHERE state != 'failed')`;

/** Asks about each file that was not asked about within `restMs`. */
export async function findNewer(
  services: Services,
  restMs: number,
  signal: AbortSignal,
): Promise<NewerRow[]> {
  const { db, config } = services;
  if (!config.values.refetch_newer) return [];
  const newer: NewerRow[] = [];
  for (const row of db.all<NewerRow>(SELECT_DUE, new Date(Date.now() - restMs).toISOString())) {
    if (!isUntouched(services, row.id)) continue;
    // A server that does not answer has nothing newer to give.
    const modifiedAt = await askServer(services, row, signal).catch(() => null);
    signal.throwIfAborted();
    noteUpkeep(db, row.id, { checked_at: new Date().toISOString() });
    if (modifiedAt !== null && modifiedAt > row.known_at) newer.push(row);
  }
  return newer;
}

/** Only the headers are read. */
async function askServer(
  services: Services,
  row: NewerRow,
  signal: AbortSignal,
): Promise<string | null> {
  const url = wantedVersions(services, row)[0]?.urls[0];
  if (url === undefined) return null;
  const credentials = await showCredentials(services, showRow(services.db, row.show_id));
  const headers = { 'if-modified-since': new Date(row.known_at).toUTCString() };
  return services.http.stream({ url, credentials, headers, signal, maxBytes: Infinity }, (reply) =>
    Promise.resolve(reply.status === 304 ? null : servedBy(reply).modifiedAt),
  );
}
