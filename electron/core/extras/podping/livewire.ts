import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { WebSocket } from 'ws';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { readPayload } from '../../formats/podping/payload.ts';
import { cancelled } from '../../platform/failure.ts';
import type { Host } from '../../platform/host.ts';
import { HttpError, networkError, parseRetryAfter } from '../../platform/net/errors.ts';
import { checkHost, isLoopback } from '../../platform/net/url.ts';
import { tryJson } from '../../platform/text/json.ts';
import { VERSION } from '../../platform/version.ts';
import type { ReceivedPing, Receiver } from './source.ts';

const MAX_FRAME_BYTES = 4_000_000;
const HEARTBEAT_MS = 30_000;

const frameSchema = z.object({ t: z.literal('podping'), p: z.array(z.unknown()) });
/** Version 1 has no `i`. */
const entrySchema = z.object({ a: z.string(), i: z.string().optional(), p: z.unknown() });

function readFrame(text: string, trusted: readonly string[]): ReceivedPing[] {
  return (frameSchema.safeParse(tryJson(text)).data?.p ?? []).flatMap((each) => {
    const entry = entrySchema.safeParse(each).data;
    const ping = entry && readPayload(entry.p, entry.i);
    if (!ping) return [];
    const isTrusted = trusted.length === 0 || trusted.includes(entry.a);
    return { ...ping, accounts: [entry.a], isTrusted };
  });
}

async function agentFor(url: URL, { resolveProxy }: Host): Promise<HttpAgent | undefined> {
  if (isLoopback(url)) return undefined;
  const proxy = await resolveProxy?.(url.href);
  const proxyEnv = proxy ? { HTTP_PROXY: proxy, HTTPS_PROXY: proxy } : process.env;
  return url.protocol === 'wss:' ? new HttpsAgent({ proxyEnv }) : new HttpAgent({ proxyEnv });
}

/** One connection to the relay, which ends by throwing. With no `trusted` accounts, all count. */
export async function streamLivewire(
  { url: relayUrl, trusted, host }: { url: string; trusted: readonly string[]; host: Host },
  { signal, onOpen, onPing }: Receiver,
): Promise<never> {
  const url = new URL(relayUrl);
  checkHost(url);
  const agent = await agentFor(url, host);
  signal.throwIfAborted();
  const socket = new WebSocket(url, {
    agent,
    headers: { 'user-agent': `Podferry/${VERSION}` },
    handshakeTimeout: HEARTBEAT_MS,
    maxPayload: MAX_FRAME_BYTES,
  });
  let heartbeat: NodeJS.Timeout | undefined;
  let onAbort = (): void => undefined;
  try {
    return await new Promise<never>((_resolve, reject) => {
      onAbort = () => reject(cancelled());
      signal.addEventListener('abort', onAbort);
      // After a sleep or a change of network, a connection can be dead and still look open.
      let isAlive = true;
      heartbeat = setInterval(() => {
        if (!isAlive) reject(new AppError('network', `${url.host} has stopped answering.`));
        else if (socket.readyState === WebSocket.OPEN) socket.ping();
        isAlive = false;
      }, HEARTBEAT_MS);
      socket
        .on('open', () => onOpen(url.host))
        .on('pong', () => (isAlive = true))
        .on('message', (data: Buffer) => {
          isAlive = true;
          readFrame(data.toString(), trusted).forEach(onPing);
        })
        .on('unexpected-response', (_request, { statusCode = 0, headers }) =>
          reject(
            statusCode < 300
              ? new AppError('http', `${url.host} has no websocket at that URL.`)
              : new HttpError(url, statusCode, parseRetryAfter(headers['retry-after'])),
          ),
        )
        .on('error', (error) => reject(networkError(url, error)))
        .on('close', () => reject(new AppError('network', `${url.host} closed the connection.`)));
    });
  } finally {
    clearInterval(heartbeat);
    signal.removeEventListener('abort', onAbort);
    socket.terminate();
  }
}
