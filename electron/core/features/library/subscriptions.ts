import type { FeedLogin } from '#shared/contract/feeds.ts';
import type { FeedFailure, Show } from '#shared/contract/library.ts';
import { AppError } from '#shared/errors.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as showStore from '../../store/shows.ts';
import { saveCredentials, showCredentials, splitLogin } from '../feeds/login.ts';
import { forEachFeed } from './refresh/each-feed.ts';
import { followFeed } from './refresh/follow-feed.ts';
import type { PreparedFeed } from './refresh/prepare-feed.ts';
import { recordSuccess } from './refresh/refresh-state.ts';
import { storeFeed } from './refresh/store-feed.ts';
import { listShows } from './shows.ts';

export interface Subscription {
  /** As typed, so it may contain a user name and password. */
  url: string;
  login?: FeedLogin;
  /** Returns the id of a show that has this feed under another URL, so that no second one is made. */
  findExisting?: (feed: PreparedFeed) => string | undefined;
}

/**
 * Subscribes once to each distinct feed among `typed`, and returns the shows in that order.
 * `subscribeOne` is given a URL as it was typed, and returns the show's id.
 */
export async function subscribeToEach(
  services: Uses<'db' | 'events' | 'log'>,
  typed: readonly string[],
  job: JobContext,
  subscribeOne: (typedUrl: string) => Promise<string>,
): Promise<{ shows: Show[]; errors: FeedFailure[] }> {
  const byUrl = new Map(typed.map((each) => [splitLogin(normaliseFeedUrl(each)).url, each]));
  const targets = Array.from(byUrl, ([url, typedUrl]) => ({ url, typedUrl }));
  const ids = new Map<string, string>();
  const errors = await forEachFeed(services, targets, job, async ({ url, typedUrl }) => {
    ids.set(url, await subscribeOne(typedUrl));
  });
  const shows = new Map(listShows(services.db).map((show) => [show.id, show]));
  const inOrder = [...new Set(targets.map(({ url }) => ids.get(url)))];
  return { shows: inOrder.flatMap((id) => shows.get(id ?? '') ?? []), errors };
}

/** Returns the show's id. */
export async function subscribeTo(
  services: Uses<'db' | 'secrets' | 'workers' | 'http'>,
  subscription: Subscription,
  signal: AbortSignal,
): Promise<string> {
  const { db } = services;
  const typedUrl = normaliseFeedUrl(subscription.url);
  const { url, credentials: given } = splitLogin(typedUrl, subscription.login);
  const known = showStore.showAt(db, url);
  if (known?.subscribed && !given) return known.id;
  const credentials = given ?? (known && (await showCredentials(services, known)));
  const { feed, version, permanentUrl } = await followFeed(services, { url, credentials, signal });
  if (!feed) throw new AppError('not-a-feed', 'The server sent no feed.');
  const existing = subscription.findExisting?.(feed);
  if (existing !== undefined) return existing;
  const { id } = db.transaction(() => {
    const show =
      showStore.showAt(db, url) ??
      showStore.showAt(db, permanentUrl) ??
      showStore.createShow(db, permanentUrl, feed.channel.title ?? new URL(permanentUrl).hostname);
    showStore.moveShow(db, show, permanentUrl);
    if (permanentUrl !== url) showStore.addFormerUrl(db, show.id, url);
    showStore.update(db, show.id, { subscribed: 1 });
    return show;
  });
  if (given) await saveCredentials(services, id, given);
  await storeFeed(db, id, feed);
  recordSuccess(db, id, version);
  return id;
}
