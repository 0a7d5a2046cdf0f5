import net from 'node:net';
import type { Dispatcher } from 'undici';
import type { Host } from '../host.ts';
import { checkPublic, publicLookup } from './public-only.ts';
import { isLoopback } from './url.ts';

const TIMEOUTS = { connectTimeout: 15_000 };
/** Many proxies open tunnels for https only. */
const PROXIED = { ...TIMEOUTS, proxyTunnel: false };
const PROXY_VARIABLES = ['http_proxy', 'HTTP_PROXY', 'https_proxy', 'HTTPS_PROXY'];

const ADDRESS_TIMEOUT_MS = 2500;

/**
 * Node gives up each of a host's addresses but the last after 250 ms. On a slow link that drops the
 * IPv4 connection that would have worked, for an IPv6 one that cannot. The default is changed, so
 * that proxies, websockets and uploads get it too. Node 18 lacks the setting, and the limit.
 */
function allowSlowLinks(): void {
  if (!('getDefaultAutoSelectFamilyAttemptTimeout' in net)) return;
  if (net.getDefaultAutoSelectFamilyAttemptTimeout() < ADDRESS_TIMEOUT_MS)
    net.setDefaultAutoSelectFamilyAttemptTimeout(ADDRESS_TIMEOUT_MS);
}

/** Keeps the connections, direct and through each proxy. undici loads with the first request. */
export class Routes {
  readonly #resolveProxy: Host['resolveProxy'];
  readonly #dispatchers = new Map<string, Dispatcher>();
  readonly #publicOnly: boolean;

  constructor(resolveProxy: Host['resolveProxy'], publicOnly: boolean) {
    this.#publicOnly = publicOnly;
    this.#resolveProxy = resolveProxy;
    allowSlowLinks();
  }

  async dispatcherFor(url: URL): Promise<Dispatcher> {
    const { Agent, EnvHttpProxyAgent, ProxyAgent } = await import('undici');
    const isLocal = isLoopback(url);
    const proxy = isLocal ? null : await this.#resolveProxy?.(url.href);
    const guard = this.#publicOnly && { connect: { lookup: publicLookup } };
    if (guard) {
      const isProxied = Boolean(proxy) || PROXY_VARIABLES.some((name) => process.env[name]);
      await checkPublic(url, isProxied && !isLocal);
    }
    if (isLocal) return this.#cached('direct', () => new Agent({ ...TIMEOUTS, ...guard }));
    if (!proxy)
      return this.#cached('environment', () => new EnvHttpProxyAgent({ ...PROXIED, ...guard }));
    return this.#cached(proxy, () => new ProxyAgent({ ...PROXIED, uri: proxy }));
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.#dispatchers.values(), (each) => each.destroy()));
  }

  #cached(key: string, create: () => Dispatcher): Dispatcher {
    const dispatcher = this.#dispatchers.get(key) ?? create();
    this.#dispatchers.set(key, dispatcher);
    return dispatcher;
  }
}
