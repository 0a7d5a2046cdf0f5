/** By their usual prefix. The first URI is the one to write; the others are met in real feeds. */
export const NAMESPACES = {
  rss: [
    'http://purl.org/rss/1.0/',
    'http://my.netscape.com/rdf/simple/0.9/',
    'http://channel.netscape.com/rdf/simple/0.9/',
    'http://backend.userland.com/rss',
    'http://backend.userland.com/rss2',
    'http://blogs.law.harvard.edu/tech/rss',
    'http://www.rssboard.org/rss-specification',
  ],
  atom: ['http://www.w3.org/2005/Atom', 'http://purl.org/atom/ns#', 'http://purl.org/echo/'],
  itunes: [
    'http://www.itunes.com/dtds/podcast-1.0.dtd',
    'http://example.com/DTDs/PodCast-1.0.dtd',
    'http://itunes.com/dtds/podcast-1.0.dtd',
  ],
  podcast: [
    'https://podcastindex.org/namespace/1.0',
    'https://github.com/Podcastindex-org/podcast-namespace/blob/main/docs/1.0.md',
  ],
  googleplay: ['http://www.google.com/schemas/play-podcasts/1.0'],
  content: ['http://purl.org/rss/1.0/modules/content/'],
  dc: ['http://purl.org/dc/elements/1.1/', 'http://purl.org/dc/elements/1.0/'],
  dcterms: ['http://purl.org/dc/terms/'],
  media: [
    'http://search.yahoo.com/mrss/',
    'http://www.rssboard.org/media-rss',
    'http://video.search.yahoo.com/mrss',
  ],
  sy: ['http://purl.org/rss/1.0/modules/syndication/'],
  cc: ['http://web.resource.org/cc/', 'http://creativecommons.org/ns#'],
  creativeCommons: [
    'http://backend.userland.com/creativeCommonsRssModule',
    'http://cyber.law.harvard.edu/rss/creativeCommonsRssModule.html',
  ],
  psc: ['http://podlove.org/simple-chapters'],
  enc: ['http://purl.oclc.org/net/rss_2.0/enc#'],
  admin: ['http://webns.net/mvcb/'],
  rdf: ['http://www.w3.org/1999/02/22-rdf-syntax-ns#'],
  xhtml: ['http://www.w3.org/1999/xhtml'],
  xml: ['http://www.w3.org/XML/1998/namespace'],
} as const;

export type KnownNamespace = keyof typeof NAMESPACES;

/** Publishers make mistakes in the case, the scheme and the last character. */
const loosely = (uri: string): string =>
  uri
    .trim()
    .toLowerCase()
    .replace(/^https?:\/\/|[/#]$/g, '');

const PREFIXES = Object.keys(NAMESPACES) as KnownNamespace[];
const BY_URI = new Map(
  PREFIXES.flatMap((prefix) => NAMESPACES[prefix].map((uri) => [loosely(uri), prefix])),
);
const BY_PREFIX = new Map(PREFIXES.map((prefix) => [prefix.toLowerCase(), prefix]));

export function namespaceByUri(uri: string): KnownNamespace | undefined {
  return BY_URI.get(loosely(uri));
}

export function namespaceByPrefix(prefix: string): KnownNamespace | undefined {
  return BY_PREFIX.get(prefix.toLowerCase());
}
