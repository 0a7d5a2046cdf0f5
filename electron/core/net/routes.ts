import type { Dispatcher } from 'undici';
import type { Host } from '../host.ts';
import { isLoopback } from './address.ts';

const TIMEOUTS = { connectTimeout: 15_000 };
/** Many proxies open tunnels for https only. */
const PROXIED = { ...TIMEOUTS, proxyTunnel: false };

/** Keeps the connections, direct and through each proxy. undici loads with the first request. */
export class Routes {
  readonly #resolveProxy: Host['resolveProxy'];
  readonly #dispatchers = new Map<string, Dispatcher>();

  constructor(resolveProxy: Host['resolveProxy']) {
    this.#resolveProxy = resolveProxy;
  }

  async dispatcherFor(url: URL): Promise<Dispatcher> {
    const { Agent, EnvHttpProxyAgent, ProxyAgent } = await import('undici');
    if (isLoopback(url)) return this.#keep('direct', () => new Agent(TIMEOUTS));
    const proxy = await this.#resolveProxy?.(url.href);
    if (!proxy) return this.#keep('environment', () => new EnvHttpProxyAgent(PROXIED));
    return this.#keep(proxy, () => new ProxyAgent({ ...PROXIED, uri: proxy }));
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.#dispatchers.values(), (each) => each.destroy()));
  }

  #keep(key: string, create: () => Dispatcher): Dispatcher {
    const dispatcher = this.#dispatchers.get(key) ?? create();
    this.#dispatchers.set(key, dispatcher);
    return dispatcher;
  }
}
