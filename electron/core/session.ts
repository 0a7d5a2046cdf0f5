import type { Endpoint } from '#shared/contract/index.ts';
import { openApp } from './app.ts';
import type { Home } from './home.ts';
import type { Host } from './host.ts';
import { serveContent } from './serve/content.ts';

export interface SessionOptions {
  home: Home;
  host: Host;
  /** The built renderer. */
  interfaceFolder: string;
  /** Start in the demo library. */
  demo?: boolean;
}

/** What a window talks to: the user's library, or for a while the demo's. */
export interface Session extends Endpoint {
  /** Answers a GET for the interface or for media. `route` has no leading slash. */
  serve: (route: string, headers: Headers) => Promise<Response>;
  close: () => Promise<void>;
}

export function openSession({ home, host, interfaceFolder }: SessionOptions): Promise<Session> {
  const app = openApp({ home, host, resident: true });
  return Promise.resolve({
    ...app,
    serve: (route, headers) => serveContent(app.services, interfaceFolder, route, headers),
  });
}
