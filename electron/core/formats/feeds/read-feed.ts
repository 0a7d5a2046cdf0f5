import { AppError } from '#shared/errors.ts';
import { Diagnostics } from '#shared/feed/diagnostics.ts';
import type { Feed, FeedFormat } from '#shared/feed/model.ts';
import { NAMESPACES } from '#shared/feed/namespaces.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import { decodeXml, describeDocument, findRoot, isWebPage } from '../../platform/xml/document.ts';
import {
  attributeOf,
  childOf,
  childrenOf,
  elementsOf,
  type XmlElement,
} from '../../platform/xml/element.ts';
import { parseXml } from '../../platform/xml/parse.ts';
import { readChannel } from './read/channel.ts';
import { Fields } from './read/fields.ts';
import { readItem } from './read/item.ts';

const ROOTS = ['rss', 'feed', 'rdf', 'channel', 'redirect'];

/** Reads any RSS or Atom into the one model. What is wrong with it goes to `diagnostics`. */
export function readFeed(source: XmlBytes, diagnostics = new Diagnostics()): Feed {
  const text = decodeXml(source, diagnostics);
  const notAFeed = (): AppError =>
    new AppError('not-a-feed', `It is ${describeDocument(text)}, not an RSS or Atom feed.`);
  const found = /^\s*\{\s*"/.test(text.slice(0, 200)) ? null : findRoot(text, ROOTS, diagnostics);
  if (!found) throw notAFeed();
  const isAtom = found.name === 'feed';
  const defaultNamespace = isAtom ? NAMESPACES.atom[0] : '';
  const root = parseXml({ text, rootAt: found.at, url: source.url, defaultNamespace }, diagnostics);

  const fields = new Fields(isAtom ? root : wholeChannel(root), diagnostics);
  const items = fields
    .all('item', 'atom:entry', 'atom:item')
    .map((item) => readItem(new Fields(item, diagnostics)));
  // RSS 1.0 lists its items a second time.
  fields.all('items');
  const feed = { format: formatOf(root, isAtom), ...readChannel(fields), items };
  // A page may carry RDF of its own, and a reply may be cut off before it says anything.
  const saysNothing = feed.title === null && items.length === 0 && feed.newFeedUrl === null;
  if (saysNothing && isWebPage(text)) throw notAFeed();
  if (elementsOf(fields.element).length === 0 && !childOf(root, 'channel') && !isAtom) {
    throw new AppError('not-a-feed', `Its <${root.name}> element holds no channel.`);
  }
  return feed;
}

/** RSS 1.0, and some malformed feeds, put items and the image beside the channel instead of in it. */
function wholeChannel(root: XmlElement): XmlElement {
  const channels = [...childrenOf(root, 'channel'), ...childrenOf(root, 'redirect')];
  const [first] = channels;
  if (!first) return root;
  const beside = elementsOf(root).filter(({ key }) => key === 'item' || key === 'image');
  const nested = channels
    .flatMap((channel) => childrenOf(channel, 'items'))
    .flatMap((list) => childrenOf(list, 'item'));
  return { ...first, children: [...channels.flatMap(elementsOf), ...nested, ...beside] };
}

function formatOf(root: XmlElement, isAtom: boolean): FeedFormat {
  const version = attributeOf(root, 'version') ?? '';
  if (isAtom)
    return version.startsWith('0.') || root.namespace.includes('purl.org') ? 'atom0.3' : 'atom1.0';
  if (root.name.toLowerCase() === 'rdf') {
    return elementsOf(root).some(({ namespace }) => namespace.includes('netscape'))
      ? 'rss0.9'
      : 'rss1.0';
  }
  if (/^0\.90?$/.test(version)) return 'rss0.9';
  if (version === '0.91') return 'rss0.91';
  return /^0\.9[2-4]$/.test(version) ? 'rss0.92' : 'rss2.0';
}
