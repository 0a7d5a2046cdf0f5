import { AppError } from '#shared/errors.ts';
import { fetchFeed, showRequest, type FetchedFeed } from '../../features/feeds/fetch-feed.ts';
import { recordSuccess } from '../../features/library/refresh/refresh-state.ts';
import { storeFeed } from '../../features/library/refresh/store-feed.ts';
import { HttpClient } from '../../platform/net/http-client.ts';
import { checkPublic } from '../../platform/net/public-only.ts';
import { parseHttpUrl } from '../../platform/net/url.ts';
import type { Uses } from '../../platform/services.ts';
import { channelOf, moveShow, showRow, type ShowRow } from '../../store/shows.ts';
import { sameGuid } from './match.ts';

function isPrivate(url: URL): Promise<boolean> {
  return checkPublic(url, true).then(
    () => false,
    () => true,
  );
}

/** A URL from a ping may lead to a private network only on the host that the show already uses. */
async function fetchAnnounced(
  services: Uses<'host' | 'db' | 'secrets'>,
  show: ShowRow,
  url: string,
  signal: AbortSignal,
): Promise<FetchedFeed> {
  const { url: present, credentials } = await showRequest(services, show.id);
  const target = parseHttpUrl(url);
  const isSamePrivateHost =
    target.hostname === new URL(present).hostname && (await isPrivate(target));
  const http = new HttpClient(services.host.resolveProxy, { publicOnly: !isSamePrivateHost });
  return fetchFeed({ http }, { url, credentials, signal }).finally(() => http.close());
}

/** Moves a subscription if the new URL serves the same show, and throws if not. */
export async function moveOnPing(
  services: Uses<'host' | 'db' | 'secrets' | 'workers'>,
  show: ShowRow,
  url: string,
  signal: AbortSignal,
): Promise<{ newUrl: string; newEpisodes: number }> {
  const { db, workers } = services;
  const { document, version, permanentUrl } = await fetchAnnounced(services, show, url, signal);
  const feed = document && (await workers.run('prepareFeed', document, signal));
  if (!feed || !sameGuid(feed.channel.podcast.guid?.value, channelOf(db, show).podcast.guid?.value))
    throw new AppError('invalid-input', `${url} serves a feed with another podcast:guid.`);
  db.transaction(() => moveShow(db, showRow(db, show.id), permanentUrl));
  if (permanentUrl === show.url || showRow(db, show.id).url !== permanentUrl)
    throw new AppError('invalid-input', `The library has a show at ${permanentUrl} already.`);
  const { addedIds } = await storeFeed(db, show.id, feed);
  recordSuccess(db, show.id, version);
  return { newUrl: permanentUrl, newEpisodes: addedIds.length };
}
