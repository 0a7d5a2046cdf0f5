import { unescape } from 'node:querystring';
import PQueue from 'p-queue';
import type { Dispatcher } from 'undici';
import { AppError } from '#shared/errors.ts';
import { cancelled } from '../failure.ts';
import type { Host } from '../host.ts';
import { acquireSlot } from '../jobs/acquire-slot.ts';
import { VERSION } from '../version.ts';
import { collect, decodeBody, tooLarge, withoutGzip } from './body.ts';
import { Cookies } from './cookies.ts';
import { HttpError, isHangUp, networkError, parseRetryAfter } from './errors.ts';
import { Routes } from './routes.ts';
import { escapeRawBytes, parseHttpUrl, sharesLogin } from './url.ts';

const MAX_REDIRECTS = 15;
/** Above the most parallel downloads, so that feeds and covers get through meanwhile. */
const REQUESTS_PER_HOST = 12;
const MAX_PAUSE_MS = 3_600_000;
const WHOLE_BODY_TIMEOUT_MS = 180_000;
/** Given with each request, because a proxy's connections do not inherit them. */
const IDLE_TIMEOUTS = { headersTimeout: 30_000, bodyTimeout: 60_000 };
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface HttpRequest {
  url: string;
  /** After decompression. */
  maxBytes: number;
  /** Lower-case names. They follow redirects, so no secrets go here. */
  headers?: Record<string, string>;
  /** Sent to this origin, and to https on the same host. A user name in `url` works the same way. */
  credentials?: { origin: string; headers: Record<string, string> };
  /** For requests that belong together. Otherwise cookies last until the redirects end. */
  cookies?: Cookies;
  signal?: AbortSignal;
  /** Returns the response whatever its status, for a service that explains itself in the body. */
  allowErrorStatus?: boolean;
  /** Makes it a POST, which follows a redirect only within its own origin. */
  post?: { type: string; body: string };
}

export interface HttpResponse<Body> {
  status: number;
  /** After redirects, without any user name. */
  url: string;
  /** Where the leading permanent redirects lead, if there were any. */
  movedTo: string | null;
  header: (name: string) => string | undefined;
  body: Body;
}

type Hop<Value> = { next: URL; permanent: boolean } | { value: Value };

/** All of Podferry's HTTP. A status from 400 up is thrown as an `HttpError`. */
export class HttpClient {
  readonly #routes: Routes;
  readonly #resolveProxy: Host['resolveProxy'];
  #publicOnlyClient: HttpClient | undefined;
  readonly #hostQueues = new Map<string, PQueue>();
  readonly #pauses = new Map<string, { until: number; status: number }>();

  /** With `publicOnly`, no request or redirect reaches a private or loopback address. */
  constructor(resolveProxy?: Host['resolveProxy'], { publicOnly = false } = {}) {
    this.#routes = new Routes(resolveProxy, publicOnly);
    this.#resolveProxy = resolveProxy;
  }

  /** A second client with `publicOnly` set, which is closed together with this one. */
  get publicOnly(): HttpClient {
    return (this.#publicOnlyClient ??= new HttpClient(this.#resolveProxy, { publicOnly: true }));
  }

  /** For bodies that fit in memory. */
  async fetch(request: HttpRequest): Promise<HttpResponse<Buffer>> {
    // The idle time-out alone would wait for ever on a server that trickles.
    const deadline = AbortSignal.timeout(WHOLE_BODY_TIMEOUT_MS);
    const signal = request.signal ? AbortSignal.any([request.signal, deadline]) : deadline;
    const headers = { 'accept-encoding': 'gzip, br', ...request.headers };
    try {
      return await this.stream({ ...request, headers, signal }, async (response) => ({
        ...response,
        body: await collect(withoutGzip(response.body, request.maxBytes)).catch(
          (error: unknown) => {
            throw networkError(new URL(response.url), error);
          },
        ),
      }));
    } catch (error) {
      if (deadline.aborted) throw new AppError('network', 'The server took too long to answer.');
      throw error;
    }
  }

  /** The connection is closed when `consume` ends, whether or not it read the whole body. */
  async stream<Value>(
    request: HttpRequest,
    consume: (response: HttpResponse<AsyncIterable<Buffer>>) => Promise<Value>,
  ): Promise<Value> {
    let url = parseHttpUrl(request.url);
    let { credentials } = request;
    const { cookies = new Cookies() } = request;
    let movedTo: string | null = null;
    let permanent = true;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops += 1) {
      credentials = credentialsIn(url) ?? credentials;
      url.username = url.password = '';
      // Once a login has moved up to https, no redirect takes it down again.
      if (credentials && sharesLogin(credentials.origin, url))
        credentials = { ...credentials, origin: url.origin };
      const hop: Hop<Value> = await this.#hop(
        url,
        { ...request, credentials, cookies },
        (response) => consume({ ...response, movedTo }),
      );
      if ('value' in hop) return hop.value;
      if (request.post && hop.next.origin !== url.origin) {
        throw new AppError(
          'http',
          `${url.host} redirects to ${hop.next.origin}. Use that URL instead.`,
        );
      }
      url = hop.next;
      permanent &&= hop.permanent;
      if (permanent) movedTo = url.href;
    }
    throw new AppError('http', `${url.host} redirects in a loop.`);
  }

  async close(): Promise<void> {
    await Promise.all([this.#routes.close(), this.#publicOnlyClient?.close()]);
  }

  async #hop<Value>(
    url: URL,
    request: HttpRequest,
    consume: (response: Omit<HttpResponse<AsyncIterable<Buffer>>, 'movedTo'>) => Promise<Value>,
  ): Promise<Hop<Value>> {
    const release = await this.#acquireHostSlot(url.host, request.signal);
    let raw: Dispatcher.ResponseData | undefined;
    try {
      const reply = (raw = await this.#send(url, request).catch((error: unknown) => {
        // A server may close an idle connection just as it is used again.
        if (request.post || !isHangUp(error)) throw error;
        return this.#send(url, request);
      }));
      const status = reply.statusCode;
      const header = (name: string): string | undefined => {
        const lines = [reply.headers[name] ?? []].flat();
        return name === 'content-encoding' && lines.length > 1 ? lines.join() : lines[0];
      };
      const location = header('location');
      if (REDIRECTS.has(status) && location !== undefined) {
        await request.cookies?.store(url, reply.headers['set-cookie']);
        const next = parseHttpUrl(escapeRawBytes(location), url);
        return { next, permanent: status === 301 || status === 308 };
      }
      if (status >= 300 && status !== 304) {
        const httpError = this.#httpError(url, status, header('retry-after'));
        if (!request.allowErrorStatus) throw httpError;
      }
      if (Number(header('content-length')) > request.maxBytes) throw tooLarge(request.maxBytes);
      async function* body(): AsyncGenerator<Buffer> {
        try {
          yield* decodeBody(reply.body, header('content-encoding'), request.maxBytes);
        } catch (error) {
          throw request.signal?.aborted ? cancelled() : networkError(url, error);
        }
      }
      return { value: await consume({ status, url: url.href, header, body: body() }) };
    } finally {
      // Closing an unread body raises an error that nobody is waiting for.
      raw?.body.on('error', () => undefined).destroy();
      release();
    }
  }

  async #send(url: URL, request: HttpRequest): Promise<Dispatcher.ResponseData> {
    const pause = this.#pauses.get(url.host);
    if (pause && pause.until > Date.now()) {
      throw new HttpError(url, pause.status, pause.until - Date.now());
    }
    try {
      const dispatcher = await this.#routes.dispatcherFor(url);
      const login = request.credentials?.origin === url.origin ? request.credentials.headers : {};
      const cookie = await request.cookies?.headerFor(url, login.cookie);
      return await dispatcher.request({
        ...IDLE_TIMEOUTS,
        method: request.post ? 'POST' : 'GET',
        body: request.post?.body,
        origin: url.origin,
        path: url.pathname + url.search,
        signal: request.signal,
        headers: {
          'user-agent': `Podferry/${VERSION}`,
          accept: '*/*',
          ...(request.post && { 'content-type': request.post.type }),
          ...request.headers,
          ...login,
          ...(cookie !== undefined && { cookie }),
        },
      });
    } catch (error) {
      throw request.signal?.aborted ? cancelled() : networkError(url, error);
    }
  }

  #httpError(url: URL, status: number, retryAfter: string | undefined): HttpError {
    const wait = parseRetryAfter(retryAfter);
    // A 429 is about this client, so it holds for the whole host; a 503 may be about one URL.
    if (status === 429 && wait !== null) {
      this.#pauses.set(url.host, { status, until: Date.now() + Math.min(wait, MAX_PAUSE_MS) });
    }
    return new HttpError(url, status, wait);
  }

  /** Resolves with a function that releases the slot. */
  #acquireHostSlot(host: string, signal: AbortSignal | undefined): Promise<() => void> {
    let queue = this.#hostQueues.get(host);
    if (!queue) {
      queue = new PQueue({ concurrency: REQUESTS_PER_HOST });
      queue.addEventListener('idle', () => this.#hostQueues.delete(host));
      this.#hostQueues.set(host, queue);
    }
    return acquireSlot(queue, signal);
  }
}

/** The Basic credentials written into a URL, bound to its origin. */
function credentialsIn(url: URL): HttpRequest['credentials'] {
  if (url.username === '' && url.password === '') return undefined;
  const pair = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`);
  return { origin: url.origin, headers: { authorization: `Basic ${pair.toString('base64')}` } };
}
