import { wantedVersions } from '../../features/downloads/episode-versions.ts';
import { servedBy } from '../../features/downloads/served.ts';
import { showCredentials } from '../../features/feeds/login.ts';
import { isUntouched } from '../../features/local-files/files.ts';
import type { Uses } from '../../platform/services.ts';
import * as upkeepStore from '../../store/downloads/upkeep.ts';
import { showRow } from '../../store/shows.ts';
import { noteUpkeep } from '../../store/upkeep-rules.ts';

/** Asks the servers for newer copies of the files that were not checked within `restMs`. */
export async function findNewer(
  services: Uses<'db' | 'config' | 'secrets' | 'events' | 'http'>,
  restMs: number,
  signal: AbortSignal,
): Promise<upkeepStore.NewerRow[]> {
  const { db, config } = services;
  if (!config.values.refetch_newer) return [];
  const newer: upkeepStore.NewerRow[] = [];
  for (const row of upkeepStore.toRecheck(db, restMs)) {
    if (!(await isUntouched(services, row.id))) continue;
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
  services: Uses<'db' | 'config' | 'secrets' | 'events' | 'http'>,
  row: upkeepStore.NewerRow,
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
