import type { Discovery } from '#shared/contract/discovery.ts';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Services } from '../../platform/services.ts';
import { splitLogin } from '../feeds/login.ts';
import type { Subscription } from '../library/subscriptions.ts';
import { appleIdOf, kindOfText } from './addresses.ts';
import { feedsOfPage, needsLogin, unreadable } from './page-feeds.ts';
import { previewFeed } from './preview.ts';
import { feedOfAppleShow, searchDirectories } from './search.ts';

/** Makes what it can of the text in the Add box. */
export async function find(
  services: Services,
  text: string,
  login: FeedLogin | undefined,
  signal: AbortSignal,
): Promise<Discovery> {
  const kind = kindOfText(text);
  if (kind === 'words')
    return { kind: 'results', ...(await searchDirectories(services, text, signal)) };
  try {
    return await open(services, await withoutAppleLink(services, text, login, signal), signal);
  } catch (error) {
    if (kind === 'address') throw error;
    const results = await searchDirectories(services, text, signal).catch(() => null);
    signal.throwIfAborted();
    if (!results?.shows.length) throw error;
    const notice = `It was tried as an address first. ${toFailure(error).message}`;
    return { kind: 'results', shows: results.shows, notices: [notice, ...results.notices] };
  }
}

/** An Apple link gives way to its feed. A login is not sent to a host that a directory names. */
export async function withoutAppleLink(
  services: Services,
  address: string,
  login: FeedLogin | undefined,
  signal: AbortSignal,
): Promise<Subscription> {
  const appleId = appleIdOf(address);
  if (appleId === null) return { url: normaliseFeedUrl(address), login };
  return { url: await feedOfAppleShow(services, appleId, signal) };
}

async function open(
  services: Services,
  target: Subscription,
  signal: AbortSignal,
): Promise<Discovery> {
  try {
    return { kind: 'preview', show: await previewFeed(services, target, signal) };
  } catch (error) {
    if (needsLogin(error)) return locked(target);
    const mayBePage = toFailure(error).code === 'not-a-feed';
    const feeds = mayBePage ? await feedsOfPage(services, target, signal) : null;
    if (!feeds) throw error;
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
