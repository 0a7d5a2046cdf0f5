import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Database } from '../../platform/db/database.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as episodeStore from '../../store/episodes.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';
import * as showStore from '../../store/shows.ts';
import type { Downloads } from '../downloads/downloads.ts';
import { splitLogin } from '../feeds/login.ts';
import { forEachFeed } from '../library/refresh/each-feed.ts';
import { subscribeTo } from '../library/subscriptions.ts';
import type { SyncServer } from './server.ts';

/** Keeps the server's spelling, except that no password goes into the library. */
export function withoutLogin(given: string): string {
  const { url, credentials } = splitLogin(given);
  return credentials ? url : given;
}

/** Only a show that both sides had is ever unsubscribed, and its files stay. */
export async function pullSubscriptions(
  services: Uses<'db' | 'secrets' | 'events' | 'workers' | 'http' | 'log'>,
  downloads: Downloads,
  { add, remove, timestamp }: Awaited<ReturnType<SyncServer['subscriptions']>>,
  job: JobContext,
): Promise<{ subscribed: number; unsubscribed: number }> {
  const { db } = services;
  const before = new Set(showStore.subscribedIds(db));
  const dropped = db.transaction(() => {
    const showIds = remove.flatMap((url) => gpodderStore.removeFeed(db, withoutLogin(url)) ?? []);
    for (const url of add.map(withoutLogin)) {
      const show = showStore.showAt(db, normaliseFeedUrl(url));
      gpodderStore.addFeed(db, url, show?.subscribed ? show.id : null);
    }
    gpodderStore.updateState(db, { subscriptions_since: timestamp });
    return showIds.filter((id) => gpodderStore.unsubscribeIfUnlisted(db, id));
  });
  for (const id of dropped) await downloads.cancel(episodeStore.idsOfShow(db, id));

  const asGiven = new Map(add.map((url) => [withoutLogin(url), url]));
  const added = new Set<string>();
  await forEachFeed(services, gpodderStore.unreadFeeds(db), job, async (row) => {
    const url = asGiven.get(row.url) ?? row.url;
    try {
      const id = await subscribeTo(services, { url }, job.signal);
      gpodderStore.updateFeed(db, { ...row, show_id: id, problem: null });
      if (!before.has(id)) added.add(id);
    } catch (error) {
      if (!job.signal.aborted)
        gpodderStore.updateFeed(db, { ...row, show_id: null, problem: toFailure(error).message });
    }
  });
  return { subscribed: added.size, unsubscribed: dropped.length };
}

/** Sends how the library differs from what the server is known to have. */
export async function pushSubscriptions(db: Database, server: SyncServer): Promise<number> {
  const { added, removed } = gpodderStore.unsentSubscriptions(db);
  const add = added.map(({ url }) => url);
  const remove = removed.filter((url) => !add.includes(url));
  if (add.length + remove.length === 0) return 0;
  const rewritten = await server.sendSubscriptions(add, remove);
  db.transaction(() => {
    for (const url of remove) gpodderStore.removeFeed(db, url);
    for (const { id, url } of added) {
      const serverUrl = rewritten.has(url) ? rewritten.get(url) : url;
      const problem = serverUrl ? null : 'The server refused this URL.';
      gpodderStore.saveFeed(db, { url: serverUrl || url, show_id: id, problem });
    }
  });
  return add.length + remove.length;
}
