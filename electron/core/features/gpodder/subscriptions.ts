import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Database } from '../../platform/db/database.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as episodeStore from '../../store/episodes.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';
import * as showStore from '../../store/shows.ts';
import type { Downloads } from '../downloads/downloads.ts';
import { forEachFeed } from '../library/refresh/each-feed.ts';
import type { PreparedFeed } from '../library/refresh/prepare-feed.ts';
import { subscribeTo } from '../library/subscriptions.ts';
import type { SyncServer } from './server.ts';
import { beforeRewrite, feedSpellings, urlKey, withoutLogin } from './urls.ts';

type Changes = Awaited<ReturnType<SyncServer['subscriptions']>>;
type Needs = Uses<'db' | 'secrets' | 'events' | 'workers' | 'http' | 'log'>;

async function changesOn(db: Database, server: SyncServer): Promise<Changes> {
  const { subscriptions_since: since, subscriptions_sent: sent } = gpodderStore.stateFor(
    db,
    server.account,
  );
  // Nextcloud leaves out the second that it is asked from.
  if (server.account.service === 'nextcloud') return server.subscriptions(Math.max(since - 1, 0));
  const all = await server.subscriptions(since);
  if (sent === null) return all;
  // gpodder.net sums the changes, so our own addition would hide the phone's removal.
  const { add, remove } = await server.subscriptions(sent + 1);
  return {
    add: [...all.add.filter((url) => !remove.includes(url)), ...add],
    remove: [...all.remove.filter((url) => !add.includes(url)), ...remove],
    timestamp: all.timestamp,
  };
}

/** A show may be listed under another URL than ours. It then has the same title and mostly the same files. */
function showWithFeed(db: Database, { channel, items }: PreparedFeed): string | undefined {
  return gpodderStore.showsTitled(db, channel.title).find((id) => {
    const own = new Set(
      episodeStore.ofShow(db, id).map((each) => urlKey(each.enclosure_url ?? '')),
    );
    const shared = items.filter((item) => own.has(urlKey(item.enclosure_url ?? '')));
    return shared.length > items.length / 2;
  });
}

async function subscribeToListed(
  services: Needs,
  listed: string,
  signal: AbortSignal,
): Promise<string> {
  const findExisting = (feed: PreparedFeed): string | undefined => showWithFeed(services.db, feed);
  const [url = listed, other] = feedSpellings(listed);
  return subscribeTo(services, { url, findExisting }, signal).catch((error: unknown) => {
    if (other === undefined || signal.aborted) throw error;
    return subscribeTo(services, { url: other, findExisting }, signal);
  });
}

/** Only a show that both sides had is ever unsubscribed, and its files stay. */
export async function pullSubscriptions(
  services: Needs,
  downloads: Downloads,
  server: SyncServer,
  job: JobContext,
): Promise<{ subscribed: number; unsubscribed: number }> {
  const { db } = services;
  const { add, remove, timestamp } = await changesOn(db, server);
  const before = new Set(showStore.subscribedIds(db));
  const dropped = db.transaction(() => {
    const showIds = remove.flatMap((url) => gpodderStore.removeFeed(db, withoutLogin(url)) ?? []);
    for (const url of add.map(withoutLogin)) {
      const shows = feedSpellings(url).map((each) => showStore.showAt(db, normaliseFeedUrl(each)));
      gpodderStore.addFeed(db, url, shows.find((show) => show?.subscribed)?.id ?? null);
    }
    gpodderStore.updateState(db, { subscriptions_since: timestamp, subscriptions_sent: null });
    return showIds.filter((id) => gpodderStore.unsubscribeIfUnlisted(db, id));
  });
  for (const id of dropped) await downloads.cancel(episodeStore.idsOfShow(db, id));

  const asGiven = new Map(add.map((url) => [withoutLogin(url), url]));
  const added = new Set<string>();
  await forEachFeed(services, gpodderStore.unreadFeeds(db), job, async (row) => {
    const url = asGiven.get(row.url) ?? row.url;
    try {
      const id = await subscribeToListed(services, url, job.signal);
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
  // gpodder.net would rewrite its own spelling once more, and then find nothing to remove.
  const originals = server.account.service === 'gpodder' ? remove.map(beforeRewrite) : [];
  const spellings = new Set([...remove, ...originals.filter((url) => !add.includes(url))]);
  const reply = await server.sendSubscriptions(add, [...spellings]);
  const rewritten = new Map(reply.update_urls);
  db.transaction(() => {
    gpodderStore.updateState(db, { subscriptions_sent: reply.timestamp ?? null });
    for (const url of remove) gpodderStore.removeFeed(db, url);
    for (const { id, url } of added) {
      const serverUrl = rewritten.has(url) ? rewritten.get(url) : url;
      const problem = serverUrl ? null : 'The server refused this URL.';
      gpodderStore.saveFeed(db, { url: serverUrl || url, show_id: id, problem });
    }
  });
  return add.length + remove.length;
}
