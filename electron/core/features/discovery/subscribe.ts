import type { FeedLogin } from '#shared/contract/feeds.ts';
import type { OutputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { subscribeTo, subscribeToEach } from '../library/subscriptions.ts';
import { resolveAppleLink } from './find.ts';
import { feedsOfPage, unreadable, type PageFeed } from './page-feeds.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art' | 'log'
>;

/** Subscribes without asking which feed is meant. Each URL is first tried as a feed, so a feed is fetched once. */
export function subscribeToAny(
  services: Needs,
  urls: readonly string[],
  login: FeedLogin | undefined,
  job: JobContext,
): Promise<OutputOf<'discovery.subscribe'>> {
  const { signal } = job;
  return subscribeToEach(services, urls, job, async (typedUrl) => {
    const target = await resolveAppleLink(services, typedUrl, login, signal);
    try {
      return await subscribeTo(services, target, signal);
    } catch (error) {
      const feed = podcastAmong(await feedsOfPage(services, target, error, signal));
      const feedLogin = feed.usesLogin ? login : undefined;
      return subscribeTo(services, { url: feed.address, login: feedLogin }, signal);
    }
  });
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
