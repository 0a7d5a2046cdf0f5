import { escapeUTF8 } from 'entities';
import type { WriteOptions } from '#shared/contract/feeds.ts';
import type { Feed } from '#shared/feed/model.ts';
import { NAMESPACES } from '#shared/feed/namespaces.ts';
import { atom } from './write/atom.ts';
import { dateFormats } from './write/dates.ts';
import type { Context } from './write/modules.ts';
import type { Node } from './write/node.ts';
import { Prefixes } from './write/prefixes.ts';
import { rss09, rss1 } from './write/rdf.ts';
import { rss091, rss2 } from './write/rss.ts';
import { serialise, type Serialised } from './write/serialise.ts';

type Writer = [
  build: (feed: Feed, context: Context) => Node,
  dialect: 'rss' | 'atom',
  namespace: string | null,
];

const WRITERS: Record<WriteOptions['format'], Writer> = {
  'rss0.9': [rss09, 'rss', NAMESPACES.rss[1]],
  'rss0.91': [rss091, 'rss', null],
  'rss1.0': [rss1, 'rss', NAMESPACES.rss[0]],
  'rss2.0': [rss2, 'rss', null],
  'atom0.3': [(feed, context) => atom(feed, context, '0.3'), 'atom', NAMESPACES.atom[1]],
  'atom1.0': [(feed, context) => atom(feed, context, '1.0'), 'atom', NAMESPACES.atom[0]],
};

/** `stylesheet` is the URL of an XSL file, by which a browser shows the feed. */
export function writeFeed(
  feed: Feed,
  { format, encoding, timeZone, stylesheet }: WriteOptions & { stylesheet?: string },
): Serialised {
  const [build, dialect, namespace] = WRITERS[format];
  const context = { dates: dateFormats(timeZone), prefixes: new Prefixes() };
  const root = context.prefixes.finish(build(feed, context), dialect, namespace);
  const prolog =
    stylesheet === undefined
      ? []
      : [`<?xml-stylesheet type="text/xsl" href="${escapeUTF8(stylesheet)}"?>`];
  return serialise(root, { encoding, prolog });
}
