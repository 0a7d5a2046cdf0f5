import type { FeedLogin } from '#shared/contract/feeds.ts';
import type { FeedFailure } from '#shared/contract/library.ts';
import { AppError } from '#shared/errors.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Services } from '../../platform/services.ts';
import * as showStore from '../../store/shows.ts';
import { createShow, moveShow, rememberAddress, showAt } from '../../store/shows.ts';
import { saveCredentials, showCredentials, splitLogin, type Credentials } from '../feeds/login.ts';
import { forEachFeed } from './refresh/each-feed.ts';
import { followFeed } from './refresh/follow-feed.ts';
import { recordSuccess } from './refresh/refresh-state.ts';
import { storeFeed } from './refresh/store-feed.ts';

export interface Subscription {
  /** As typed; it may hold a user name and password. */
  url: string;
  login?: FeedLogin;
}

/** `showIds` has the show of each subscription, in their order, or null where it failed. */
export async function subscribe(
  services: Services,
  subscriptions: readonly Subscription[],
  job: JobContext,
): Promise<{ showIds: (string | null)[]; errors: FeedFailure[] }> {
  const requests = subscriptions.map(({ url, login }) => splitLogin(normaliseFeedUrl(url), login));
  const distinct = [...new Map(requests.map((request) => [request.url, request])).values()];
  const ids = new Map<string, string>();
  const errors = await forEachFeed(services, distinct, job, async ({ url, credentials }) => {
    ids.set(url, await subscribeTo(services, url, credentials, job.signal));
  });
  return { showIds: requests.map(({ url }) => ids.get(url) ?? null), errors };
}

export async function subscribeTo(
  services: Services,
  url: string,
  given: Credentials | undefined,
  signal: AbortSignal,
): Promise<string> {
  const { db } = services;
  const known = showAt(db, url);
  if (known?.subscribed && !given) return known.id;
  const credentials = given ?? (known && (await showCredentials(services, known)));
  const { feed, version, home } = await followFeed(services, { url, credentials, signal });
  if (!feed) throw new AppError('not-a-feed', 'The server sent no feed.');
  const { id } = db.transaction(() => {
    const show =
      showAt(db, url) ??
      showAt(db, home) ??
      createShow(db, home, feed.channel.title ?? new URL(home).hostname);
    moveShow(db, show, home);
    if (home !== url) rememberAddress(db, show.id, url);
    showStore.update(db, show.id, { subscribed: 1 });
    return show;
  });
  if (given) await saveCredentials(services, id, given);
  await storeFeed(db, id, feed);
  recordSuccess(db, id, version);
  return id;
}
