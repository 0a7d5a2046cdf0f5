import type { ShowPreview } from '#shared/contract/discovery.ts';
import { AppError } from '#shared/errors.ts';
import type { Uses } from '../../platform/services.ts';
import { showCredentials, splitLogin } from '../feeds/login.ts';
import { followFeed } from '../library/refresh/follow-feed.ts';
import type { Subscription } from '../library/subscriptions.ts';
import { registerCover } from './covers.ts';
import { subscriptionAt } from './feed-urls.ts';

const LATEST_EPISODES = 5;

/** Reads a feed as subscribing would, and stores nothing. */
export async function previewFeed(
  services: Uses<'db' | 'secrets' | 'workers' | 'http' | 'art'>,
  { url: address, login }: Subscription,
  signal: AbortSignal,
): Promise<ShowPreview> {
  const { db, art } = services;
  const { url, credentials: given } = splitLogin(address, login);
  const known = subscriptionAt(db, url);
  const credentials = given ?? (known && (await showCredentials(services, known)));
  const { feed, permanentUrl } = await followFeed(services, { url, credentials, signal });
  if (!feed) throw new AppError('not-a-feed', 'The server sent no feed.');
  const { channel, items } = feed;
  const description = channel.description ?? channel.summary;
  const { notesToHtml } = await import('../../platform/text/notes.ts');
  return {
    address,
    usesLogin: login !== undefined,
    url: permanentUrl,
    title: channel.title ?? new URL(permanentUrl).hostname,
    author: channel.author?.name ?? null,
    art: registerCover(art, channel.imageUrl, { credentials }),
    description: description === null ? null : notesToHtml(description),
    link: channel.link,
    episodeCount: items.length,
    latestAt: items.at(-1)?.published_at ?? null,
    latest: items
      .slice(-LATEST_EPISODES)
      .reverse()
      .map((item) => ({
        title: item.title,
        publishedAt: item.published_at,
        durationSeconds: item.duration_seconds,
      })),
    showId: (known ?? subscriptionAt(db, permanentUrl))?.id ?? null,
    problem: null,
  };
}
