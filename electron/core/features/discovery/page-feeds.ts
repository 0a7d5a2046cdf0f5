import type { FeedChoice, ShowPreview } from '#shared/contract/discovery.ts';
import { AppError } from '#shared/errors.ts';
import { appleCountryOf, appleIdOf } from '../../formats/pages/apple-link.ts';
import { toFailure } from '../../platform/failure.ts';
import { HttpError } from '../../platform/net/errors.ts';
import { sharesLogin } from '../../platform/net/url.ts';
import type { Uses } from '../../platform/services.ts';
import { documentOf } from '../feeds/fetch-feed.ts';
import { splitLogin } from '../feeds/login.ts';
import type { Subscription } from '../library/subscriptions.ts';
import { feedKey } from './feed-urls.ts';
import { previewFeed } from './preview.ts';
import { feedOfAppleShow } from './search.ts';

const MAX_PAGE_BYTES = 10_000_000;
/** How many declared feeds are tried, and also how many likely ones. */
const MAX_TRIED = 12;
/** A stray link to a dead host must not hold up the others for long. */
const GUESS_TIMEOUT_MS = 30_000;

export type PageFeed = ShowPreview | (FeedChoice & { problem: string; isLocked: boolean });

export function needsLogin(error: unknown): boolean {
  return error instanceof HttpError && error.status === 401;
}

export function unreadable({ url, problem }: PageFeed): AppError {
  return new AppError('not-a-feed', `The page's feed, ${url}, cannot be read. ${problem ?? ''}`);
}

/**
 * The feeds that a web page leads to, those with episodes first. Call it when reading `page` as a
 * feed has failed with `feedError`, which is thrown again unless the URL is a web page.
 * Anchors are tried only when no declared feed has episodes: many sites declare just their blog.
 */
export async function feedsOfPage(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'workers' | 'http' | 'art'>,
  page: Subscription,
  feedError: unknown,
  signal: AbortSignal,
): Promise<[PageFeed, ...PageFeed[]]> {
  if (toFailure(feedError).code !== 'not-a-feed') throw feedError;
  const { http, workers } = services;
  const response = await http
    .fetch({
      ...splitLogin(page.url, page.login),
      headers: { accept: 'text/html, */*;q=0.5' },
      maxBytes: MAX_PAGE_BYTES,
      signal,
    })
    .catch((error: unknown) => {
      throw toFailure(error).code === 'too-large' ? feedError : error;
    });
  const document = documentOf(response);
  const { isPage, declared, likely } = await workers.run('readPageLinks', document, signal);
  if (!isPage && declared.length === 0) throw feedError;

  const tryAll = (links: string[], limit: AbortSignal): Promise<PageFeed[]> =>
    Promise.all(links.slice(0, MAX_TRIED).map((link) => tryLink(services, page, link, limit)));
  const feeds = await tryAll(declared, signal);
  let appleProblem: string | null | undefined;
  if (!feeds.some(({ episodeCount }) => episodeCount)) {
    const limit = AbortSignal.any([signal, AbortSignal.timeout(GUESS_TIMEOUT_MS)]);
    const guesses = await tryAll(likely, limit);
    feeds.push(...guesses.filter((feed) => 'latest' in feed || feed.isLocked));
    appleProblem = guesses.find(({ url }) => appleIdOf(url) !== null)?.problem;
  }
  signal.throwIfAborted();

  const [first, ...others] = feeds
    .filter(({ url }, at) => feeds.findIndex((each) => feedKey(each.url) === feedKey(url)) === at)
    .sort((a, b) => Number(Boolean(b.episodeCount)) - Number(Boolean(a.episodeCount)));
  if (first) return [first, ...others];
  const advice = appleProblem ?? "Try the show's RSS link, or search for its name.";
  throw new AppError('not-a-feed', `It is a web page with no feed. ${advice}`);
}

async function tryLink(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'workers' | 'http' | 'art'>,
  page: Subscription,
  link: string,
  signal: AbortSignal,
): Promise<PageFeed> {
  let target: Subscription = { url: link };
  try {
    const appleId = appleIdOf(link);
    const feedUrl =
      appleId === null
        ? link
        : await feedOfAppleShow(services, appleId, signal, appleCountryOf(link));
    target = withLoginOf(page, feedUrl);
    return await previewFeed(services, target, signal);
  } catch (error) {
    const { url } = splitLogin(target.url);
    return {
      address: target.url,
      usesLogin: target.login !== undefined,
      url,
      title: url,
      author: null,
      art: null,
      episodeCount: null,
      latestAt: null,
      showId: null,
      problem: toFailure(error).message,
      isLocked: needsLogin(error),
    };
  }
}

/** A page's login opens feeds on its own origin or that host's https, and goes nowhere else. */
function withLoginOf(page: Subscription, feedUrl: string): Subscription {
  const { origin, username, password } = new URL(page.url);
  const url = new URL(feedUrl);
  if (!sharesLogin(origin, url)) return { url: feedUrl };
  if (username !== '' || password !== '') Object.assign(url, { username, password });
  return { url: url.href, login: page.login };
}
