import { z } from 'zod';
import type { GpodderAccount } from '#shared/contract/gpodder.ts';
import { AppError } from '#shared/errors.ts';
import type { HttpClient } from '../../platform/net/http-client.ts';
import type { Credentials } from '../feeds/login.ts';

const MAX_BYTES = 100_000_000;
/** A reply's time is rounded down and a little old, so less than this is no sign of a wrong clock. */
const REPLY_AGE_MS = 3000;
/** Further off than this, a server's `timestamp` is a counter and not a time. */
const MAX_SKEW_MS = 2 * 86_400_000;

const urls = z.array(z.string());
const timestamp = z.number().transform(Math.floor);
const subscriptionsReply = z.object({ add: urls, remove: urls, timestamp });
const actionsReply = z.object({ actions: z.array(z.unknown()), timestamp });
const sentReply = z.object({
  timestamp: timestamp.optional(),
  update_urls: z.array(z.tuple([z.string(), z.string().nullable()])).default([]),
});

export interface OutgoingAction {
  podcast: string;
  episode: string;
  guid?: string;
  action: 'play' | 'new';
  timestamp: string;
  started?: number;
  position?: number;
  total?: number;
}

/** A client for the two dialects of the gPodder protocol: gpodder.net's and Nextcloud's. */
export class SyncServer {
  readonly account: GpodderAccount;
  readonly #send: (route: string, body?: unknown) => Promise<Buffer>;
  readonly #routes: Record<
    'subscriptions' | 'sendSubscriptions' | 'actions' | 'sendActions',
    string
  >;
  #skewMs = 0;

  constructor(
    http: HttpClient,
    account: GpodderAccount,
    credentials: Credentials | undefined,
    signal: AbortSignal,
  ) {
    this.account = account;
    const base = account.url.replace(/(\/index\.php(\/.*)?|\/+)$/, '');
    this.#send = async (route, body) => {
      const post =
        body === undefined ? undefined : { type: 'application/json', body: JSON.stringify(body) };
      const request = { url: base + route, credentials, signal, maxBytes: MAX_BYTES, post };
      return (await http.fetch(request)).body;
    };
    const user = encodeURIComponent(account.user);
    const subscriptions = `/api/2/subscriptions/${user}/${account.device}.json`;
    const actions = `/api/2/episodes/${user}.json`;
    const app = '/index.php/apps/gpoddersync';
    this.#routes =
      account.service === 'gpodder'
        ? { subscriptions, sendSubscriptions: subscriptions, actions, sendActions: actions }
        : {
            subscriptions: `${app}/subscriptions`,
            sendSubscriptions: `${app}/subscription_change/create`,
            actions: `${app}/episode_action`,
            sendActions: `${app}/episode_action/create`,
          };
  }

  /** Registers this computer. Fails unless the URL and the password are right. */
  async register(): Promise<void> {
    const { service, user, device } = this.account;
    if (service === 'gpodder') {
      const route = `/api/2/devices/${encodeURIComponent(user)}/${device}.json`;
      await this.#send(route, { caption: 'Podferry', type: 'desktop' });
    }
    await this.subscriptions(0);
  }

  /** The server's time, once it has listed subscriptions. Phones ask for actions by that clock. */
  now(): number {
    return Date.now() + this.#skewMs;
  }

  async subscriptions(since: number): Promise<z.infer<typeof subscriptionsReply>> {
    const route = `${this.#routes.subscriptions}?since=${since}`;
    const reply = await this.#read(subscriptionsReply, route);
    const age = Date.now() - reply.timestamp * 1000;
    const isSkewed = (age < 0 || age > REPLY_AGE_MS) && Math.abs(age) < MAX_SKEW_MS;
    this.#skewMs = isSkewed ? 1000 - age : 0;
    return reply;
  }

  /** The reply has the URLs that the server rewrote. An empty rewrite means that it refused the URL. */
  sendSubscriptions(add: string[], remove: string[]): Promise<z.infer<typeof sentReply>> {
    return this.#read(sentReply, this.#routes.sendSubscriptions, { add, remove });
  }

  actions(since: number, podcast?: string): Promise<z.infer<typeof actionsReply>> {
    const filter = podcast === undefined ? '' : `&podcast=${encodeURIComponent(podcast)}`;
    return this.#read(actionsReply, `${this.#routes.actions}?since=${since}${filter}`);
  }

  async sendActions(actions: readonly OutgoingAction[]): Promise<void> {
    const device = this.account.service === 'gpodder' ? this.account.device : undefined;
    const withDevice = actions.map((action) => ({ ...action, device }));
    await this.#read(z.object({ timestamp }), this.#routes.sendActions, withDevice);
  }

  /** A login page that answers 200 must not be mistaken for success. */
  async #read<Reply>(schema: z.ZodType<Reply>, route: string, body?: unknown): Promise<Reply> {
    const bytes = await this.#send(route, body);
    try {
      return schema.parse(JSON.parse(new TextDecoder().decode(bytes)));
    } catch {
      const { host } = new URL(this.account.url);
      const advice = 'Check the URL and the kind of service.';
      throw new AppError('http', `${host} did not answer as a sync server does. ${advice}`);
    }
  }
}
