import { createParser } from 'eventsource-parser';
import { AppError } from '#shared/errors.ts';
import { readGossip, type GossipPing } from '../../formats/podping/payload.ts';
import type { HttpClient } from '../../platform/net/http-client.ts';

const MAX_EVENT_LENGTH = 1_000_000;

export interface GossipStream {
  url: string;
  signal: AbortSignal;
  /** Awaited before the first ping: the moment to replay what was missed. */
  onOpen?: () => void | Promise<void>;
  /** Awaited, so a slow reader holds the stream back. */
  onPing: (ping: GossipPing) => void | Promise<void>;
}

/**
 * One connection to a gossip listener. It always ends by throwing: see `keepConnected`. Pings whose
 * signature the listener found wrong are dropped.
 */
export function streamGossip(
  http: HttpClient,
  { url, signal, onOpen, onPing }: GossipStream,
): Promise<never> {
  const headers = { accept: 'text/event-stream', 'cache-control': 'no-cache' };
  return http.stream({ url, signal, headers, maxBytes: Infinity }, async (response) => {
    const { host } = new URL(response.url);
    if (!/^text\/event-stream/i.test(response.header('content-type') ?? '')) {
      const advice = "A gossip listener's URL ends in /events.";
      throw new AppError('http', `${host} did not answer with an event stream. ${advice}`);
    }
    await onOpen?.();
    const events: string[] = [];
    const parser = createParser({
      maxBufferSize: MAX_EVENT_LENGTH,
      onError({ type }) {
        if (type === 'max-buffer-size-exceeded')
          throw new AppError('too-large', `${host} sent an event of more than 1 MB.`);
      },
      onEvent({ event = 'podping', data }) {
        if (event === 'podping') events.push(data);
      },
    });
    const decoder = new TextDecoder();
    for await (const chunk of response.body) {
      parser.feed(decoder.decode(chunk, { stream: true }));
      for (const ping of events.splice(0).map(readGossip)) {
        if (ping && ping.signature !== 'invalid') await onPing(ping);
      }
    }
    throw new AppError('network', `${host} closed the stream.`);
  });
}
