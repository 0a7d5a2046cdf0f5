import type { Discovery } from '#shared/contract/discovery.ts';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { appleCountryOf, appleIdOf } from '../../formats/pages/apple-link.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { splitLogin } from '../feeds/login.ts';
import type { Subscription } from '../library/subscriptions.ts';
import { kindOfText } from './feed-urls.ts';
import { feedsOfPage, needsLogin, unreadable } from './page-feeds.ts';
import { previewFeed } from './preview.ts';
import { feedOfAppleShow, searchDirectories } from './search.ts';

/** Searches for the text in the Add box, or opens it if it is a URL. */
export async function find(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'workers' | 'http' | 'art'>,
  text: string,
  login: FeedLogin | undefined,
  signal: AbortSignal,
): Promise<Discovery> {
  const kind = kindOfText(text);
  if (kind === 'words')
    return { kind: 'results', ...(await searchDirectories(services, text, signal)) };
  try {
    return await open(services, await resolveAppleLink(services, text, login, signal), signal);
  } catch (error) {
    if (kind === 'url') throw error;
    const results = await searchDirectories(services, text, signal).catch(() => null);
    signal.throwIfAborted();
    if (!results?.shows.length) throw error;
    const notice = `The text was tried as a URL first. ${toFailure(error).message}`;
    return { kind: 'results', shows: results.shows, notices: [notice, ...results.notices] };
  }
}

/** Replaces an Apple Podcasts link with its feed. A login is not sent to a host that a directory names. */
export async function resolveAppleLink(
  services: Uses<'home' | 'config' | 'http'>,
  typedUrl: string,
  login: FeedLogin | undefined,
  signal: AbortSignal,
): Promise<Subscription> {
  const appleId = appleIdOf(typedUrl);
  if (appleId === null) return { url: normaliseFeedUrl(typedUrl), login };
  return { url: await feedOfAppleShow(services, appleId, signal, appleCountryOf(typedUrl)) };
}

async function open(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'workers' | 'http' | 'art'>,
  target: Subscription,
  signal: AbortSignal,
): Promise<Discovery> {
  try {
    return { kind: 'preview', show: await previewFeed(services, target, signal) };
  } catch (error) {
    if (needsLogin(error)) return locked(target);
    const feeds = await feedsOfPage(services, target, error, signal);
    const [feed] = feeds;
    if (feeds.length > 1) return { kind: 'choice', feeds };
    if ('latest' in feed) return { kind: 'preview', show: feed };
    if (feed.isLocked)
      return locked({ url: feed.address, login: feed.usesLogin ? target.login : undefined });
    throw unreadable(feed);
  }
}

function locked({ url, login }: Subscription): Discovery {
  const wasRefused = splitLogin(url, login).credentials !== undefined;
  return { kind: 'locked', address: url, host: new URL(url).host, wasRefused };
}
