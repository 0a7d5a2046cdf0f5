import { AppError } from '#shared/errors.ts';
import { HttpError } from '../../platform/net/errors.ts';
import type { Uses } from '../../platform/services.ts';
import type { QueuedPing } from './outbox.ts';

export const TOKEN_SECRET = 'podping:token';
export const KEY_SECRET = 'podping:posting-key';

/** Pings that go out in one request. */
export type PingBatch = [QueuedPing, ...QueuedPing[]];

export interface Writer {
  pack: (pings: readonly QueuedPing[]) => PingBatch[];
  write: (request: PingBatch, signal: AbortSignal) => Promise<void>;
}

export function notSetUp(): AppError {
  const advice = 'Do that under Settings > Podping, or with "podferry podping setup".';
  return new AppError('invalid-config', `Sending pings is not set up. ${advice}`);
}

export async function openWriter(services: Uses<'config' | 'secrets' | 'http'>): Promise<Writer> {
  const { podping_send_via: via, podping_hive_account: account } = services.config.values;
  const secret = await services.secrets.get(via === 'hive' ? KEY_SECRET : TOKEN_SECRET);
  if (via === 'off' || secret === null) throw notSetUp();
  if (via === 'cloud') return cloudWriter(services, secret);
  if (account === null) throw notSetUp();
  return (await import('./hive-writer.ts')).hiveWriter(services, account, secret);
}

function cloudWriter({ config, http }: Uses<'config' | 'http'>, token: string): Writer {
  const service = new URL(config.values.podping_cloud_url);
  return {
    pack: (pings) => pings.map((ping) => [ping]),
    async write([{ url, reason, medium }], signal) {
      const pingUrl = new URL(service);
      pingUrl.search = new URLSearchParams({ url, reason, medium }).toString();
      const credentials = { origin: service.origin, headers: { authorization: token } };
      const reply = await http
        .fetch({ url: pingUrl.href, credentials, maxBytes: 1_000_000, signal })
        .catch((error: unknown) => {
          if (!(error instanceof HttpError) || error.status !== 401) throw error;
          throw new AppError('http', `${service.host} does not accept the token.`);
        });
      // A hotel's login page answers 200 as well.
      if (!/^\s*success/i.test(reply.body.toString()))
        throw new AppError('http', `${service.host} does not answer as podping.cloud does.`);
    },
  };
}
