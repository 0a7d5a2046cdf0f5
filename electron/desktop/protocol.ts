import { protocol } from 'electron';
import { notFound } from '../core/platform/net/file-response.ts';
import type { Session } from '../core/session.ts';
import { routeOf, SCHEME } from './urls.ts';

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    {
      scheme: SCHEME,
      privileges: { standard: true, secure: true, stream: true, supportFetchAPI: true },
    },
  ]);
}

export function serveScheme(session: Session): void {
  protocol.handle(SCHEME, async ({ url, method, headers }) => {
    const route = routeOf(url);
    if (route === null || method !== 'GET') return notFound();
    const response = await session.serve(route, headers).catch((error: unknown) => {
      session.log(`Serving ${route} failed`, error);
      return new Response('Could not be read', { status: 500 });
    });
    // On an app's own scheme, Chromium takes any body for the next bytes of what is playing.
    const isContinuing = /^bytes=[1-9]/.test(headers.get('range') ?? '');
    return isContinuing && !response.ok
      ? new Response(null, { status: response.status })
      : response;
  });
}
