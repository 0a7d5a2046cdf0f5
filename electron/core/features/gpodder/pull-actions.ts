import { z } from 'zod';
import type { Database } from '../../platform/db/database.ts';
import { HttpError } from '../../platform/net/errors.ts';
import * as actionStore from '../../store/listening/gpodder-actions.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';
import type { SyncServer } from './server.ts';
import { urlKey, withoutLogin } from './urls.ts';

const DAY_MS = 86_400_000;
/** Servers filter by an action's own time, so a phone that was offline adds actions before the last sync. */
const OVERLAP_SECONDS = 30 * 86_400;
/** Reading everything now and then finds what is older still. */
const REREAD_MS = 7 * DAY_MS;
/** The most that gpodder.net returns. */
const PAGE_SIZE = 1000;
/** A phone may take this long to upload the actions of one second. */
const UPLOAD_MS = 3_600_000;

const seconds = z.number().min(0).nullable().catch(null);
const actionSchema = z.object({
  podcast: z.string().transform(withoutLogin),
  episode: z.string().transform(withoutLogin),
  guid: z.string().min(1).nullable().catch(null),
  device: z.string().nullable().catch(null),
  action: z.string().toLowerCase(),
  timestamp: z
    .string()
    .transform((text) => new Date(/(Z|[+-]\d\d:?\d\d)$/.test(text) ? text : `${text}Z`))
    .pipe(z.date()),
  started: seconds,
  position: seconds,
  total: seconds,
});

/** Fills the inbox with the latest action of other devices on each episode. */
export async function pullActions(db: Database, server: SyncServer): Promise<void> {
  const { reread_at: rereadAt } = gpodderStore.stateFor(db, server.account);
  if (rereadAt === null || Math.abs(Date.now() - Date.parse(rereadAt)) > REREAD_MS)
    actionStore.startRereading(db);
  const from = gpodderStore.stateFor(db, server.account).actions_since;
  let previous = new Set<string>();
  for (let since = Math.max(from - OVERLAP_SECONDS, 0); ;) {
    const { actions, timestamp } = await server.actions(since);
    receive(db, server, actions);
    gpodderStore.updateState(db, { actions_since: Math.max(from, timestamp) });
    if (server.account.service !== 'gpodder') return;
    const page = new Set(actions.map((action) => JSON.stringify(action)));
    const hasNews = [...page].some((action) => !previous.has(action));
    if (timestamp > since && hasNews) since = timestamp;
    else if (timestamp === since && actions.length >= PAGE_SIZE) {
      await readShowByShow(db, server, since, actions);
      since += 1;
    } else return;
    previous = page;
  }
}

/** For a second that fills a page. gpodder.net would return that same page for ever. */
async function readShowByShow(
  db: Database,
  server: SyncServer,
  second: number,
  page: readonly unknown[],
): Promise<void> {
  const named = page.flatMap((action) => actionSchema.safeParse(action).data?.podcast ?? []);
  const feeds = new Set([...gpodderStore.serverFeeds(db).map(({ url }) => url), ...named]);
  for (const done of actionStore.feedsReadAt(db, second)) feeds.delete(done);
  for (const podcast of feeds) {
    try {
      receive(db, server, (await server.actions(second, podcast)).actions);
    } catch (error) {
      if (!(error instanceof HttpError && error.status === 404)) throw error;
    }
    if (server.now() - second * 1000 > UPLOAD_MS) actionStore.markReadAt(db, second, podcast);
  }
}

function receive(db: Database, server: SyncServer, actions: readonly unknown[]): void {
  // An action from a clock that is years ahead would beat every later one.
  const latest = server.now() + DAY_MS;
  db.transaction(() => {
    for (const given of actions) {
      const { data } = actionSchema.safeParse(given);
      const position = data?.action === 'new' ? 0 : data?.action === 'play' ? data.position : null;
      if (!data || position === null || data.timestamp.getTime() > latest) continue;
      const at = data.timestamp.toISOString();
      const isPlay = data.action === 'play';
      const [started, total] = isPlay ? [data.started, data.total] : [null, null];
      const sent = { episode: urlKey(data.episode), at, started: started ?? -1, position };
      if (actionStore.wasSent(db, sent)) continue;
      // Sent by an earlier version, or since the backup that this library was restored from.
      if (data.device === server.account.device) actionStore.addSent(db, { ...sent, at: '' });
      actionStore.addToInbox(db, { ...data, at, started, position, total });
    }
  });
}
