import type { FeedLogin } from '#shared/contract/feeds.ts';
import type { OutputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Services } from '../../platform/services.ts';
import { splitLogin } from '../feeds/login.ts';
import { forEachFeed } from '../library/refresh/each-feed.ts';
import { listShows } from '../library/shows.ts';
import { subscribeTo, type Subscription } from '../library/subscriptions.ts';
import { withoutAppleLink } from './find.ts';
import { feedsOfPage, unreadable, type PageFeed } from './page-feeds.ts';

/** Subscribes without asking. Each address is first taken for a feed, which is then fetched once. */
export async function subscribeToAny(
  services: Services,
  addresses: readonly string[],
  login: FeedLogin | undefined,
  job: JobContext,
): Promise<OutputOf<'discovery.subscribe'>> {
  const { signal } = job;
  function subscribe(target: Subscription): Promise<string> {
    const { url, credentials } = splitLogin(target.url, target.login);
    return subscribeTo(services, url, credentials, signal);
  }

  async function subscribeThrough(address: string): Promise<string> {
    const target = await withoutAppleLink(services, address, login, signal);
    try {
      return await subscribe(target);
    } catch (error) {
      const mayBePage = toFailure(error).code === 'not-a-feed';
      const feeds = mayBePage ? await feedsOfPage(services, target, signal) : null;
      if (!feeds) throw error;
      const feed = podcastAmong(feeds);
      return subscribe({ url: feed.address, login: feed.usesLogin ? login : undefined });
    }
  }

  const byUrl = new Map(addresses.map((each) => [splitLogin(normaliseFeedUrl(each)).url, each]));
  const targets = Array.from(byUrl, ([url, address]) => ({ url, address }));
  const ids = new Map<string, string>();
  const errors = await forEachFeed(services, targets, job, async ({ url, address }) => {
    ids.set(url, await subscribeThrough(address));
  });
  const all = listShows(services.db);
  const inOrder = [...new Set(targets.map(({ url }) => ids.get(url)))];
  return { shows: inOrder.flatMap((id) => all.find((show) => show.id === id) ?? []), errors };
}

function podcastAmong(feeds: readonly PageFeed[]): PageFeed {
  const [only, ...others] =
    feeds.length === 1 ? feeds : feeds.filter(({ episodeCount }) => episodeCount);
  if (only && others.length === 0) {
    if (only.problem === null) return only;
    throw unreadable(only);
  }
  const list = feeds.map(
    ({ url, title, episodeCount, problem }) =>
      `${url} (${problem ?? `${title}, ${plural(episodeCount ?? 0, 'episode')}`})`,
  );
  throw new AppError(
    'invalid-input',
    `It is a web page with ${feeds.length} feeds. Add one of them: ${list.join('; ')}`,
  );
}
