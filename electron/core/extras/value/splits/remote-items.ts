import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { loadFeed } from '../../../features/feeds/fetch-feed.ts';
import type { Uses } from '../../../platform/services.ts';
import { byGuid, itemOf } from '../../../store/episodes.ts';
import { byIdOrGuid, channelOf, showRow } from '../../../store/shows.ts';
import { fetchJson } from '../lightning/fetch-json.ts';
import { blockOf, type Recipient, type RemoteItem } from './blocks.ts';

export interface RemoteTerms {
  title: string | null;
  recipients: Recipient[];
}

const text = z
  .union([z.string().trim(), z.number().transform(String)])
  .nullish()
  .transform((value) => value || undefined);

const indexAnswer = z.object({
  value: z.object({
    title: text,
    feedTitle: text,
    model: z.object({ type: z.literal('lightning') }),
    destinations: z.array(
      z.object({
        name: text,
        type: text,
        address: text,
        customKey: text,
        customValue: text,
        split: z.coerce.number().max(Number.MAX_SAFE_INTEGER).optional().catch(undefined),
        fee: z.boolean().optional().catch(undefined),
      }),
    ),
  }),
});

function inLibrary({ db }: Uses<'db'>, { feedGuid, itemGuid }: RemoteItem): RemoteTerms | null {
  if (feedGuid === undefined || !db.exists) return null;
  const found = byIdOrGuid(db, null, feedGuid);
  if (!found) return null;
  const show = showRow(db, found.id);
  const episode = byGuid(db, show.id, itemGuid ?? null);
  if (itemGuid !== undefined && !episode) return null;
  const block = blockOf(channelOf(db, show), episode && itemOf(db, episode));
  return { title: (episode ?? show).title, recipients: block?.recipients ?? [] };
}

async function inIndex(
  { config, http }: Uses<'config' | 'http'>,
  { feedGuid, itemGuid }: RemoteItem,
  signal: AbortSignal,
): Promise<RemoteTerms | null> {
  const base = config.values.podcast_index_url.replace(/\/+$/, '');
  if (base === '' || feedGuid === undefined) return null;
  const ask = async (route: string, query: Record<string, string>): Promise<RemoteTerms | null> => {
    const url = new URL(`${base}/api/1.0/value/${route}?${new URLSearchParams(query).toString()}`);
    const found = indexAnswer.safeParse(await fetchJson(http, url, signal)).data?.value;
    if (!found?.destinations.length) return null;
    return { title: found.title ?? found.feedTitle ?? null, recipients: found.destinations };
  };
  const ofItem =
    itemGuid === undefined
      ? null
      : await ask('byepisodeguid', { podcastguid: feedGuid, episodeguid: itemGuid });
  return ofItem ?? ask('bypodcastguid', { guid: feedGuid });
}

async function inFeed(
  services: Uses<'db' | 'secrets' | 'workers' | 'http'>,
  { feedGuid, itemGuid }: RemoteItem,
  url: string,
  signal: AbortSignal,
): Promise<RemoteTerms> {
  const document = await loadFeed(services, { url }, signal);
  const request = { document, episode: itemGuid };
  const { guid, title, block } = await services.workers.run('readFeedTerms', request, signal);
  if (guid !== null && feedGuid !== undefined && guid.toLowerCase() !== feedGuid.toLowerCase())
    throw new AppError('invalid-input', 'Its URL leads to another feed.');
  return { title, recipients: block?.recipients ?? [] };
}

/** Finds a remote item by its guid, in the library and then in Podcast Index, or else by its URL. */
export async function findRemote(
  services: Uses<'db' | 'config' | 'secrets' | 'workers' | 'http'>,
  item: RemoteItem,
  signal: AbortSignal,
): Promise<RemoteTerms> {
  const found =
    inLibrary(services, item) ??
    (await inIndex(services, item, signal).catch((error: unknown) => {
      if (item.feedUrl === undefined) throw error;
      return null;
    }));
  if (found) return found;
  if (item.feedUrl !== undefined) return inFeed(services, item, item.feedUrl, signal);
  throw new AppError('not-found', 'Its feed was not found.');
}
