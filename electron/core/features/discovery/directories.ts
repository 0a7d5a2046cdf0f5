import { z } from 'zod';
import type { FoundShow } from '#shared/contract/discovery.ts';
import { AppError, messageOf } from '#shared/errors.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Home } from '../../platform/home.ts';
import { HttpError } from '../../platform/net/errors.ts';
import type { Uses } from '../../platform/services.ts';
import { parseDate } from '../../platform/text/dates.ts';
import { decodeText } from '../../platform/text/decode.ts';
import { hasListings, searchListings } from '../../store/directory.ts';

const MAX_REPLY_BYTES = 5_000_000;
const MAX_RESULTS = 50;
/** Short, because the other directory's results wait for it. */
const REPLY_TIMEOUT_MS = 10_000;

export interface Listing extends Omit<FoundShow, 'art' | 'showId'> {
  imageUrl: string | null;
  appleId: string | null;
}

/** A source for the search. Its errors are shown after its name. */
export interface Directory {
  name: string;
  /** Best match first. */
  search: (words: string, signal: AbortSignal) => Promise<Listing[]>;
  lookUpAppleId?: (id: string, signal: AbortSignal, country?: string) => Promise<Listing[]>;
}

/** The directories that are switched on. A new directory needs only an entry here. */
export function directoriesOf(services: Uses<'home' | 'config' | 'http'>): Directory[] {
  const { apple_podcasts_url, apple_country, podcast_index_url } = services.config.values;
  const directories = [
    localDirectory(services.home),
    appleStyleDirectory(
      services,
      'Apple Podcasts',
      apple_podcasts_url,
      {
        media: 'podcast',
        entity: 'podcast',
        limit: String(MAX_RESULTS),
      },
      apple_country || systemCountry(),
    ),
    appleStyleDirectory(services, 'Podcast Index', podcast_index_url, {}),
  ].filter((directory) => directory !== null);
  if (directories.length > 0) return directories;
  throw new AppError('unsupported', 'Every directory is switched off in the settings.');
}

function systemCountry(): string {
  const { region = '' } = new Intl.Locale(new Intl.DateTimeFormat().resolvedOptions().locale);
  return /^[A-Z]{2}$/.test(region) ? region : 'US';
}

const text = z.string().trim().min(1).nullable().catch(null);
const replySchema = z.object({ results: z.array(z.unknown()) });
const resultSchema = z.object({
  collectionId: z.coerce.number().int().positive().transform(String).nullable().catch(null),
  collectionName: text,
  trackName: text,
  artistName: text,
  feedUrl: text,
  artworkUrl100: text,
  artworkUrl600: text,
  trackCount: z.int().positive().nullable().catch(null),
  releaseDate: text,
});

/** Podcast Index answers Apple's two requests in Apple's form, and without a key. */
function appleStyleDirectory(
  { http }: Uses<'http'>,
  name: string,
  base: string,
  searchOptions: Record<string, string>,
  ownCountry?: string,
): Directory | null {
  async function request(
    route: string,
    query: Record<string, string>,
    signal: AbortSignal,
  ): Promise<Listing[]> {
    const deadline = AbortSignal.timeout(REPLY_TIMEOUT_MS);
    try {
      const { body } = await http.fetch({
        url: `${base.replace(/\/+$/, '')}/${route}?${new URLSearchParams(query).toString()}`,
        maxBytes: MAX_REPLY_BYTES,
        signal: AbortSignal.any([signal, deadline]),
      });
      return readListings(body);
    } catch (error) {
      if (deadline.aborted) throw new AppError('network', 'It took too long to answer.');
      // Apple answers 403 after some twenty requests in a minute.
      if (error instanceof HttpError && error.status === 403)
        throw new AppError('http', `${messageOf(error)} Try again in a minute.`);
      throw error;
    }
  }
  /** Apple has a store for each country, and without `country` asks the one for the US. */
  async function requestInStore(
    route: string,
    query: Record<string, string>,
    signal: AbortSignal,
    given = ownCountry,
  ): Promise<Listing[]> {
    const country = ownCountry && given?.toUpperCase();
    if (country === undefined || country === 'US') return request(route, query, signal);
    try {
      const listings = await request(route, { ...query, country }, signal);
      if (listings.length > 0) return listings;
    } catch (error) {
      // A country that has no store is a bad request.
      if (!(error instanceof HttpError && error.status === 400)) throw error;
    }
    return request(route, query, signal);
  }
  if (base === '') return null;
  return {
    name,
    search: (term, signal) => requestInStore('search', { ...searchOptions, term }, signal),
    lookUpAppleId: (id, signal, country) =>
      requestInStore('lookup', { entity: 'podcast', id }, signal, country),
  };
}

function readListings(body: Buffer): Listing[] {
  let results: unknown[];
  try {
    ({ results } = replySchema.parse(JSON.parse(decodeText(body))));
  } catch {
    throw new AppError('http', 'Its answer is not a list of shows. Check its URL in the settings.');
  }
  return results.slice(0, MAX_RESULTS).flatMap((result) => {
    const { data } = resultSchema.safeParse(result);
    const title = data?.collectionName ?? data?.trackName;
    if (!data || !title) return [];
    const url = normaliseFeedUrl(data.feedUrl ?? '');
    return {
      title,
      author: data.artistName,
      url: /^https?:\/\//.test(url) && URL.canParse(url) ? url : null,
      imageUrl: data.artworkUrl100 ?? data.artworkUrl600,
      episodeCount: data.trackCount,
      latestAt: parseDate(data.releaseDate ?? ''),
      appleId: data.collectionId,
    };
  });
}

export const LOCAL_DIRECTORY = 'Local directory';

/** Null until a crawl has listed a show. */
function localDirectory(home: Home): Directory | null {
  try {
    if (!hasListings(home)) return null;
  } catch {
    // The search will hit the same error, and report it beside the other directories' results.
  }
  return {
    name: LOCAL_DIRECTORY,
    search: (words) => Promise.resolve().then(() => searchListings(home, words)),
  };
}
