import path from 'node:path';
import { onTestFinished } from 'vitest';
import { CRAWL_DEFAULTS } from '../electron/core/extras/crawl/defaults.ts';
import type { CrawlResult } from '../electron/core/extras/crawl/model.ts';
import { crawlFeeds, type FeedOptions } from '../electron/core/extras/crawl/modes/feed.ts';
import { feedServer, openTestApp } from './core.ts';
import { album, ingestNode } from './crawl.ts';
import { staticRoute } from './feed-server.ts';

/** A library, a host of feeds, a stophammer node, and what a crawl reports. */
export async function crawlSetup() {
  const app = openTestApp();
  const server = await feedServer();
  const node = ingestNode(await feedServer());
  const said = { results: [] as CrawlResult[], lines: [] as string[], warnings: [] as string[] };
  const report = {
    result: (result: CrawlResult) => void said.results.push(result),
    candidates: (lines: string[]) => void said.lines.push(...lines),
    warn: (warning: string) => void said.warnings.push(warning),
    note: () => undefined,
    progress: () => undefined,
  };
  function start() {
    const controller = new AbortController();
    const stop = () => controller.abort();
    onTestFinished(stop);
    return { services: app.services, signal: controller.signal, report, stop };
  }
  const file = (name: string) => path.join(app.home, name);
  const local = { ...CRAWL_DEFAULTS, hostDelayMs: 0 };
  return {
    ...{ app, server, node, said, start, file, local },
    posting: { ...local, ingest: node, skipDb: file('skip.db'), state: file('state.db') },
    serve: (title: string, xml = album(title)) => server.route(`/${title}`, staticRoute(xml)),
    feeds: (urls: string[], options: Partial<FeedOptions> = {}, context = start()) =>
      crawlFeeds(
        context,
        urls.map((url) => ({ url, trusted: true })),
        { ...local, ...options },
      ),
    listed: async (words = '') =>
      (await app.call('directory.search', { words })).map(({ title }) => title).sort(),
  };
}
