import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { pingSchema, type OutgoingPing } from '#shared/contract/extras/podping.ts';
import { AppError } from '#shared/errors.ts';
import { describeIssues } from '#shared/validation.ts';
import { systemCode } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { queuePings } from './outbox.ts';
import { publisherWith } from './publishers.ts';

const MINUTE_MS = 60_000;

export interface NodeOptions {
  host: string;
  port: number;
  /** For each publisher. */
  perMinute: number;
  onQueued?: (publisher: string, ping: OutgoingPing) => void;
}

type Answer = [status: number, text: string, headers?: Record<string, string>];

/** Returns the seconds that a publisher must wait, or counts the request and returns 0. */
function rateLimiter(perMinute: number): (name: string) => number {
  const windows = new Map<string, { endsAt: number; count: number }>();
  return (name) => {
    const now = performance.now();
    let window = windows.get(name);
    if (!window || window.endsAt <= now)
      windows.set(name, (window = { endsAt: now + MINUTE_MS, count: 0 }));
    window.count += 1;
    return window.count > perMinute ? Math.ceil((window.endsAt - now) / 1000) : 0;
  };
}

/** podping.cloud's interface, in front of the outbox. */
export async function startNode(
  { db, log }: Uses<'db' | 'log'>,
  { host, port, perMinute, onQueued }: NodeOptions,
): Promise<{ url: string; close: () => void }> {
  const waitFor = rateLimiter(perMinute);

  function answer({ method, url: target = '', headers }: IncomingMessage): Answer {
    const [route, ...query] = target.split('?');
    if (route !== '/') return [404, 'Not found.'];
    if (method !== 'GET') return [405, 'Use GET.', { allow: 'GET' }];
    if (!headers.authorization) return [401, 'The Authorization header is missing.'];
    const publisher = publisherWith(db, headers.authorization);
    if (publisher === undefined) return [401, 'The token is not known.'];
    if (!headers['user-agent']) return [401, 'The User-Agent header is missing.'];
    const wait = waitFor(publisher);
    if (wait > 0) return [429, `At most ${perMinute} a minute.`, { 'retry-after': String(wait) }];
    const given = [...new URLSearchParams(query.join('?'))].filter(([, value]) => value !== '');
    const ping = pingSchema.safeParse(Object.fromEntries(given));
    if (!ping.success) return [400, describeIssues(ping.error)];
    queuePings(db, [ping.data]);
    onQueued?.(publisher, ping.data);
    return [200, 'Success!'];
  }

  const server = createServer((request, response) => {
    let reply: Answer = [503, 'The ping could not be stored. Send it again.'];
    try {
      reply = answer(request);
    } catch (error) {
      log('A ping could not be stored', error);
    }
    const [status, text, headers] = reply;
    const plain = { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' };
    response.writeHead(status, { ...plain, ...headers }).end(text);
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    const code = systemCode(error);
    if (code === 'EADDRINUSE')
      throw new AppError('busy', `Port ${port} is in use. Choose another with --port.`);
    throw new AppError(
      'network',
      `Podferry cannot listen on ${host}, port ${port} (${code ?? ''}).`,
    );
  });
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
