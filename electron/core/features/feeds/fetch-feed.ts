import type { FeedSource } from '#shared/contract/feeds.ts';
import { AppError } from '#shared/errors.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { toFailure } from '../../platform/failure.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import type { HttpResponse } from '../../platform/net/http-client.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { hideLogin } from '../../platform/text/url-login.ts';
import { MAX_XML_BYTES, type XmlBytes } from '../../platform/xml/bytes.ts';
import { showRow } from '../../store/shows.ts';
import { showCredentials, splitLogin, type Credentials } from './login.ts';

type Needs = Uses<'db' | 'secrets'>;
const ACCEPT = 'application/rss+xml, application/atom+xml, application/xml;q=0.9, */*;q=0.5';

/** What tells a changed feed from the one seen before. */
export interface FeedVersion {
  etag: string | null;
  last_modified: string | null;
  content_hash: string | null;
}

export interface FeedRequest {
  url: string;
  credentials?: Credentials;
  known?: FeedVersion;
  signal?: AbortSignal;
}

export interface FetchedFeed {
  /** Null when nothing has changed since `known`. */
  document: XmlBytes | null;
  version: FeedVersion;
  /** The URL asked for, or the end of its permanent redirects. */
  permanentUrl: string;
}

export async function fetchFeed(
  { http }: Uses<'http'>,
  { known, ...request }: FeedRequest,
): Promise<FetchedFeed> {
  const response = await http.fetch({
    ...request,
    maxBytes: MAX_XML_BYTES,
    headers: {
      accept: ACCEPT,
      ...(known?.etag && { 'if-none-match': known.etag }),
      ...(known?.last_modified && { 'if-modified-since': known.last_modified }),
    },
  });
  const permanentUrl = splitLogin(normaliseFeedUrl(response.movedTo ?? request.url)).url;
  if (known && response.status === 304) return { document: null, version: known, permanentUrl };
  const version = {
    etag: response.header('etag') ?? null,
    last_modified: response.header('last-modified') ?? null,
    content_hash: sha256(response.body),
  };
  const isSame = version.content_hash === known?.content_hash;
  return { document: isSame ? null : documentOf(response), version, permanentUrl };
}

export function documentOf({ body, url, header }: HttpResponse<Buffer>): XmlBytes {
  return { bytes: body, url, contentType: header('content-type') ?? null };
}

/** The bytes of a subscribed show's feed, of a URL or of a file. A file causes no fetch. */
export async function loadFeed(
  services: Uses<'db' | 'secrets' | 'http'>,
  source: FeedSource,
  signal?: AbortSignal,
): Promise<XmlBytes> {
  if ('path' in source)
    return { bytes: await readLimited(source.path, MAX_XML_BYTES), url: null, contentType: null };
  const request =
    'url' in source
      ? splitLogin(normaliseFeedUrl(source.url), source.login)
      : await showRequest(services, source.showId);
  return (await fetchFeed(services, { ...request, signal })).document as XmlBytes;
}

/** Like `loadFeed`, but an error names the source, for when there are several. */
export async function loadNamedFeed(
  services: Uses<'db' | 'secrets' | 'http'>,
  source: FeedSource,
  signal: AbortSignal,
): Promise<XmlBytes & { name: string }> {
  const name = nameOf(services, source);
  try {
    return { ...(await loadFeed(services, source, signal)), name };
  } catch (error) {
    const { code, message } = toFailure(error);
    throw message.includes(name) ? error : new AppError(code, `${name}: ${message}`);
  }
}

function nameOf({ db }: Uses<'db'>, source: FeedSource): string {
  if ('path' in source) return source.path;
  return 'url' in source
    ? hideLogin(normaliseFeedUrl(source.url))
    : showRow(db, source.showId).title;
}

export async function showRequest(services: Needs, showId: string): Promise<FeedRequest> {
  const show = showRow(services.db, showId);
  if (show.url === null) throw new AppError('invalid-input', `"${show.title}" has no feed.`);
  return { url: show.url, credentials: await showCredentials(services, show) };
}
