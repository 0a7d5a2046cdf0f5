import { AppError, messageOf } from '#shared/errors.ts';
import { LruMap } from '../../platform/lru-map.ts';
import { isCompressed } from '../../platform/net/body.ts';
import { Cookies } from '../../platform/net/cookies.ts';
import { notFound, parseRange } from '../../platform/net/file-response.ts';
import type { HttpRequest, HttpResponse } from '../../platform/net/http-client.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { findEpisodeRow } from '../../store/episodes.ts';
import { showRow } from '../../store/shows.ts';
import { wantedVersions } from '../downloads/episode-versions.ts';
import { showCredentials } from '../feeds/login.ts';
import { looksExpired, withFreshUrls } from '../library/refresh/expired-urls.ts';

type Needs = Uses<'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http'>;

interface Stream {
  showId: string;
  /** URLs of the very same bytes. */
  urls: string[];
  /** Where redirects led. Following them again for each range could bring other adverts, so other bytes. */
  resolved?: string;
  /** Those redirects' cookies, which `resolved` may need. */
  cookies: Cookies;
  /** Where the library keeps `urls`, which a refresh may renew. */
  version?: { episodeId: string; key: string };
}

type Upstream = HttpResponse<AsyncIterable<Buffer>>;

/** The window asks for a stream by its id here, so it can never choose what the core fetches. */
const streams = new LruMap<Stream>(5000);

export function streamUrl(showId: string, urls: string[], version?: Stream['version']): string {
  const id = sha256([showId, version?.episodeId, ...urls].join(' '), 32);
  return `media/stream/${streams.add(id, { showId, urls, version, cookies: new Cookies() })}`;
}

/** Passes remote media on as it arrives. A failure is a 502 whose text says why. */
export async function serveStream(
  services: Needs,
  id: string,
  range: string | null,
  headers: Record<string, string>,
): Promise<Response> {
  const stream = streams.get(id);
  if (!stream) return notFound();
  try {
    const { upstream, close } = await withFreshUrls(
      services,
      { showId: stream.showId, urls: () => currentUrls(services, stream) },
      (urls) => openAny(services, stream, urls, range),
    );
    return relay(upstream, close, range, headers);
  } catch (error) {
    return new Response(messageOf(error), {
      status: 502,
      headers: { ...headers, 'content-type': 'text/plain; charset=utf-8' },
    });
  }
}

function currentUrls(services: Needs, { version, urls }: Stream): string[] {
  const episode = version && findEpisodeRow(services.db, version.episodeId);
  const versions = episode ? wantedVersions(services, episode) : [];
  return versions.find(({ key }) => key === version?.key)?.urls ?? urls;
}

async function openAny(
  services: Needs,
  stream: Stream,
  urls: string[],
  range: string | null,
): ReturnType<typeof open> {
  const failures: unknown[] = [];
  for (const url of new Set([stream.resolved ?? [], urls].flat())) {
    try {
      const opened = await open(services, {
        url,
        maxBytes: Infinity,
        headers: { 'accept-encoding': 'identity', ...(range !== null && { range }) },
        credentials: await showCredentials(services, showRow(services.db, stream.showId)),
        cookies: stream.cookies,
      });
      stream.resolved = opened.upstream.url;
      return opened;
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures.findLast(looksExpired) ?? failures.at(-1);
}

/** The connection stays open until `close`. */
function open(
  { http }: Uses<'http'>,
  request: HttpRequest,
): Promise<{ upstream: Upstream; close: () => void }> {
  return new Promise((resolve, reject) => {
    const hold = (upstream: Upstream): Promise<void> =>
      new Promise((close) => {
        if (/^text\/html/i.test(upstream.header('content-type') ?? ''))
          throw new AppError('not-audio', 'The server sent a web page instead of audio.');
        resolve({ upstream, close });
      });
    http.stream(request, hold).catch(reject);
  });
}

function relay(
  upstream: Upstream,
  close: () => void,
  range: string | null,
  given: Record<string, string>,
): Response {
  const type = /^(audio|video)\/[\w.+-]+/i.exec(upstream.header('content-type') ?? '')?.[0];
  const headers = new Headers({
    ...given,
    'content-type': type ?? 'application/octet-stream',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  });
  const size = isCompressed(upstream.header('content-encoding'))
    ? 0
    : Number(upstream.header('content-length'));
  // For a server that ignores Range, the range is cut out here: otherwise nothing could seek or resume.
  const cut = upstream.status === 200 && size > 0 ? parseRange(range, size) : undefined;
  if (cut && cut.start > cut.end) {
    close();
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${size}` } });
  }
  const sent = cut ? `bytes ${cut.start}-${cut.end}/${size}` : upstream.header('content-range');
  if (sent !== undefined) headers.set('content-range', sent);
  if (size > 0) {
    headers.set('accept-ranges', 'bytes');
    headers.set('content-length', String(cut ? cut.end - cut.start + 1 : size));
  }
  const chunks = (cut ? slice(upstream.body, cut) : upstream.body)[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        const next = await chunks.next();
        if (!next.done) {
          controller.enqueue(next.value);
          return;
        }
        controller.close();
      } catch (error) {
        controller.error(error);
      }
      close();
    },
    cancel: close,
  });
  return new Response(body, { status: cut ? 206 : upstream.status, headers });
}

async function* slice(
  body: AsyncIterable<Buffer>,
  { start, end }: { start: number; end: number },
): AsyncGenerator<Buffer> {
  let offset = 0;
  for await (const chunk of body) {
    const part = chunk.subarray(Math.max(start - offset, 0), end + 1 - offset);
    if (part.length > 0) yield part;
    offset += chunk.length;
    if (offset > end) return;
  }
}
