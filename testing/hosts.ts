import { execFileSync } from 'node:child_process';
import dns, { type LookupAddress, type LookupOptions } from 'node:dns';
import tls from 'node:tls';
import { onTestFinished, vi } from 'vitest';
import { serveContent } from '../electron/core/serve-content.ts';
import { mp3 } from './audio.ts';
import { openTestApp } from './core.ts';
import { PIXEL } from './downloads.ts';
import { startFeedServer, type FeedServer, type Route } from './feed-server.ts';
import { rss } from './feeds.ts';

/** A host with a certificate that is trusted until the test ends. It needs `openssl`. */
export async function httpsServer() {
  const options = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout -
    -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1,DNS:localhost`;
  const pem = execFileSync('openssl', options.split(/\s+/), { stdio: 'pipe' }).toString();
  const before = tls.getCACertificates();
  tls.setDefaultCACertificates([pem]);
  onTestFinished(() => tls.setDefaultCACertificates(before));
  const server = await startFeedServer(pem);
  onTestFinished(server.close);
  return server;
}

/** Makes `localhost` a second name for the test's servers, whatever the machine makes of it. */
export function resolveLocalhost(...more: LookupAddress[]) {
  const spy = vi.spyOn(dns, 'lookup').mockImplementation((_name: string, ...rest: unknown[]) => {
    const [options, done] = rest as [LookupOptions, (...answer: unknown[]) => void];
    const found = options.all ? [[{ address: '127.0.0.1', family: 4 }, ...more]] : ['127.0.0.1', 4];
    process.nextTick(done, null, ...found);
  });
  onTestFinished(() => spy.mockRestore());
}

const FILES = {
  '/1.mp3': mp3('one'),
  '/cover': PIXEL,
  '/chapters': Buffer.from('{"version":"1.2.0","chapters":[{"startTime":0,"title":"Hello"}]}'),
  '/transcript': Buffer.from('WEBVTT\n\n00:00.000 --> 00:01.000\nHello\n'),
};

/**
 * Serves a show with one of each kind of file through `host`, and returns the feed's URL.
 * `link` gives the URL that the feed names for a path.
 */
export function publishEveryKind(
  server: FeedServer,
  host: (body: Buffer) => Route,
  link = (path: string) => server.origin + path,
) {
  for (const [path, body] of Object.entries(FILES)) server.route(path, host(body));
  return server.route('/feed', (request, response) => {
    const feed = rss(`<title>Show</title><itunes:image href="${link('/cover')}"/>
      <item><title>One</title><guid>one</guid><enclosure url="${link('/1.mp3')}" type="audio/mpeg"/>
      <podcast:chapters url="${link('/chapters')}" type="application/json+chapters"/>
      <podcast:transcript url="${link('/transcript')}" type="text/vtt"/></item>`);
    host(Buffer.from(feed))(request, response);
  });
}

/** Subscribes to the show of `publishEveryKind`. Each of `loads` tells whether its file arrived. */
export async function subscribeToEveryKind(url: string) {
  const app = openTestApp();
  const { shows, errors } = await app.call('discovery.subscribe', { urls: [url] });
  if (errors[0]) throw new Error(errors[0].message);
  const episodeId = (await app.call('episodes.list', {})).items[0]!.id;
  const { sources } = await app.call('listening.open', { episodeId });
  const serves = async (route: string, body: Buffer) => {
    const response = await serveContent(app.services, '', route, new Headers());
    return body.equals(Buffer.from(await response.arrayBuffer()));
  };
  const saysHello = (value: unknown) => JSON.stringify(value).includes('Hello');
  const loads = {
    stream: () => serves(sources[0]!, FILES['/1.mp3']),
    cover: () => serves(`media/art/show/${shows[0]!.id}`, PIXEL),
    chapters: () => app.call('episodes.chapters', { episodeId }).then(saysHello),
    transcript: () => app.call('transcripts.get', { episodeId }).then(saysHello, () => false),
    async download() {
      await app.call('downloads.fetch', { choice: 'all' });
      return (await app.call('episodes.get', { episodeId })).file !== null;
    },
  };
  /** The kinds that fail. `before` runs ahead of each. */
  async function failing(before?: () => unknown) {
    const failed: string[] = [];
    for (const [kind, load] of Object.entries(loads)) {
      await before?.();
      if (!(await load())) failed.push(kind);
    }
    return failed;
  }
  return { app, show: shows[0]!, loads, failing };
}
