import type { Client } from '#shared/contract/client.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';

type Needs = Uses<'host' | 'db' | 'events' | 'log'>;
const POLL_MS = 60_000;
/** After a failure. */
const RETRY_MS = 900_000;

/** The shows that are online, and have a scheduled episode whose time has come since their last upload. */
const SELECT_DUE = `
  SELECT p.id FROM publications p
  JOIN (
    SELECT publication_id, max(record ->> 'at') AS tried,
      max(iif(json_array_length(record, '$.errors') = 0, record ->> 'at', NULL)) AS done
    FROM upload_runs GROUP BY publication_id
  ) r ON r.publication_id = p.id
  WHERE p.record ->> '$.settings.uploadWhenDue' AND (r.tried = r.done OR r.tried < @retryBy) AND EXISTS (
    SELECT 1 FROM published_episodes e WHERE e.publication_id = p.id AND NOT e.record ->> '$.details.hidden'
      AND e.record ->> '$.details.publishedAt' BETWEEN max(r.done, e.record ->> 'savedAt') AND @now
  )`;

export async function uploadDueShows(
  { db, events, host }: Uses<'host' | 'db' | 'events'>,
  { call }: Client,
  now = new Date(),
): Promise<void> {
  const times = {
    now: now.toISOString(),
    retryBy: new Date(now.getTime() - RETRY_MS).toISOString(),
  };
  for (const show of db.column<string>(SELECT_DUE, times)) {
    const [failure] = (await call('publish.upload', { show })).errors;
    const notice = {
      title: `A scheduled episode ${failure ? 'was not' : 'is'} published`,
      body: failure?.message ?? 'Its feed has been uploaded.',
      deviceId: null,
    };
    events.emit('app.notice', notice);
    host.notify?.(notice);
  }
}

/** Returns a function that stops it. */
export function uploadWhenDue(services: Needs, client: Client): () => void {
  const timer = setInterval(() => {
    uploadDueShows(services, client).catch((error: unknown) => {
      if (!['busy', 'cancelled'].includes(toFailure(error).code))
        services.log('A scheduled upload failed', error);
    });
  }, POLL_MS);
  return () => clearInterval(timer);
}
