import { staticRoute, type FeedServer } from './feed-server.ts';

export interface TestListing {
  collectionId?: number;
  collectionName: string;
  [field: string]: unknown;
}

/** A directory that answers as Apple's does. Returns its address. */
export function serveDirectory(server: FeedServer, name: string, listings: TestListing[]) {
  function answer(
    route: string,
    matches: (listing: TestListing, query: URLSearchParams) => boolean,
  ) {
    server.route(`/${name}/${route}`, (request, response) => {
      const { searchParams } = new URL(request.url ?? '', server.origin);
      const results = listings.filter((listing) => matches(listing, searchParams));
      const reply = JSON.stringify({ resultCount: results.length, results });
      staticRoute(`\n\n${reply}`, 'text/javascript')(request, response);
    });
  }
  answer('search', ({ collectionName }, query) =>
    collectionName.toLowerCase().includes(query.get('term') ?? '\0'),
  );
  answer('lookup', ({ collectionId }, query) => String(collectionId) === query.get('id'));
  return `${server.origin}/${name}`;
}

export function servePage(server: FeedServer, path: string, html: string) {
  return server.route(
    path,
    staticRoute(`<!DOCTYPE html><title>A site</title>${html}`, 'text/html'),
  );
}

export function feedLink(href: string) {
  return `<link rel="alternate" type="application/rss+xml" href="${href}">`;
}

/** Serves the feed at `url` again at `path`, to those who send the header. */
export async function servePrivately(
  server: FeedServer,
  path: string,
  url: string,
  [name, value]: [string, string],
) {
  const feed = staticRoute(await (await fetch(url)).text());
  return server.route(path, (request, response) => {
    if (request.headers[name] === value) feed(request, response);
    else response.writeHead(401).end();
  });
}
