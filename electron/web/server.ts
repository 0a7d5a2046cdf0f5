import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { stream, streamSSE } from 'hono/streaming';
import { AppError } from '#shared/errors.ts';
import { systemCode } from '../core/platform/failure.ts';
import type { Session } from '../core/session.ts';
import { Uploads } from './uploads.ts';

const MAX_REQUEST_BYTES = 20_000_000;

export interface WebServer {
  /** Holds the token, so whoever has it has the library. */
  url: string;
  close: () => Promise<void>;
}

/**
 * Serves the interface on loopback. The token is the first part of every path: a cookie would also
 * be sent to every other server on this machine.
 */
export async function startWebServer(
  session: Session,
  port: number,
  token = randomBytes(24).toString('base64url'),
): Promise<WebServer> {
  const uploads = new Uploads();
  const app = new Hono();
  app.use(async (context, next) => {
    const host = context.req.header('host') ?? '';
    const origin = context.req.header('origin') ?? `http://${host}`;
    const isOurs = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && origin === `http://${host}`;
    if (!isOurs) return context.text('Podferry answers only its own pages.', 403);
    if (!sameSecret(context.req.path.split('/')[1] ?? '', token)) {
      return context.text('Open the whole URL that "podferry serve" printed.', 401);
    }
    return next();
  });
  app.get(`/${token}`, (context) => context.redirect(`/${token}/`));
  app.route(`/${token}`, routes(session, uploads));

  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer({ requestTimeout: 0 }, (...exchange) => void listener(...exchange));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    if (systemCode(error) !== 'EADDRINUSE') throw error;
    throw new AppError('busy', `Port ${port} is in use. Choose another with --port.`);
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      server.close().closeAllConnections();
      await uploads.clear();
    },
  };
}

function routes(session: Session, uploads: Uploads): Hono {
  const app = new Hono();
  app
    .post('/api/call/:channel', bodyLimit({ maxSize: MAX_REQUEST_BYTES }), async (context) => {
      const input: unknown = await context.req.json().catch(() => undefined);
      context.header('content-type', 'application/json');
      return stream(context, async (body) => {
        // Browsers give up on a request that stays silent for minutes, as a long sync would.
        await body.write(' ');
        await body.write(
          JSON.stringify(await session.dispatch(context.req.param('channel'), input)),
        );
      });
    })
    .get('/api/events', (context) =>
      streamSSE(context, async (events) => {
        const unsubscribe = session.subscribe((event) => {
          void events.writeSSE({ data: JSON.stringify(event) });
        });
        await events.write(': open\n\n');
        await new Promise<void>((resolve) => events.onAbort(resolve));
        unsubscribe();
      }),
    )
    .post('/api/uploads', async (context) =>
      context.json(await uploads.receive(context.req.query('name') ?? '', context.req.raw.body)),
    )
    .delete('/api/uploads/:id', async (context) => {
      await uploads.discard(context.req.param('id'));
      return context.body(null, 204);
    })
    .get('/*', (context) =>
      session.serve(context.req.path.split('/').slice(2).join('/'), context.req.raw.headers),
    );
  return app;
}

function sameSecret(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}
