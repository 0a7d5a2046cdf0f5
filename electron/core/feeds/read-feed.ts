import { decodeHTMLStrict } from 'entities';
import { XMLParser } from 'fast-xml-parser';
import iconv from 'iconv-lite';
import { AppError, messageOf } from '#shared/errors.ts';
import { decodeText, markedEncoding } from '../text/decode.ts';
import { htmlToText } from '../text/html.ts';
import type { Feed, FeedItem } from './model.ts';

export interface FeedSource {
  bytes: Uint8Array;
  /** The base for relative addresses. */
  url: string | null;
  contentType: string | null;
}

type Node = Record<string, unknown>;

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  cdataPropName: '#cdata',
});

export function readFeed(source: FeedSource): Feed {
  const document = { '#document': parse(decode(source)) };
  const channel = child(child(document, 'rss'), 'channel');
  const root = channel ?? child(document, 'feed');
  if (!root) throw new AppError('not-a-feed', 'This is not an RSS or Atom feed.');
  const address = (value: string | null): string | null =>
    value !== null && URL.canParse(value, source.url ?? undefined)
      ? new URL(value, source.url ?? undefined).href
      : null;
  const readItem = (item: Node): FeedItem => {
    const media = child(item, 'enclosure') ?? link(item, 'enclosure');
    const url = address(attribute(media, 'url') ?? attribute(media, 'href'));
    const notes = text(item, 'content:encoded', 'content', 'description', 'summary');
    const date = Date.parse(text(item, 'pubDate', 'published', 'updated') ?? '');
    const clock = text(item, 'itunes:duration')?.split(':').map(Number);
    return {
      guid: text(item, 'guid', 'id'),
      title: text(item, 'title'),
      link: address(text(item, 'link') ?? attribute(link(item, 'alternate'), 'href')),
      notes,
      notesText: htmlToText(notes ?? ''),
      author: text(item, 'itunes:author') ?? text(child(item, 'author'), 'name'),
      imageUrl: address(attribute(child(item, 'itunes:image'), 'href')),
      publishedAt: Number.isNaN(date) ? null : new Date(date).toISOString(),
      durationSeconds: clock?.reduce((sum, part) => sum * 60 + part, 0) || null,
      season: Math.trunc(Number(text(item, 'itunes:season'))) || null,
      number: Number(text(item, 'itunes:episode')) || null,
      enclosure:
        url === null
          ? null
          : {
              url,
              type: attribute(media, 'type'),
              length: Math.trunc(Number(attribute(media, 'length'))) || null,
            },
    };
  };
  return {
    format: channel ? 'rss2.0' : 'atom1.0',
    title: text(root, 'title'),
    link: address(text(root, 'link') ?? attribute(link(root, 'alternate'), 'href')),
    description: text(root, 'description', 'subtitle', 'itunes:summary'),
    author: text(root, 'itunes:author') ?? text(child(root, 'author'), 'name'),
    imageUrl: address(
      attribute(child(root, 'itunes:image'), 'href') ??
        text(child(root, 'image'), 'url') ??
        text(root, 'logo', 'icon'),
    ),
    items: children(root, channel ? 'item' : 'entry').map(readItem),
  };
}

function decode({ bytes }: FeedSource): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(buffer.toString('latin1', 0, 200))?.[1];
  if (markedEncoding(buffer) || !declared || !iconv.encodingExists(declared))
    return decodeText(buffer);
  return iconv.decode(buffer, declared);
}

function parse(xml: string): unknown {
  try {
    return parser.parse(xml);
  } catch (error) {
    throw new AppError('not-a-feed', `The feed is not readable XML: ${messageOf(error)}`);
  }
}

function content(node: Node | undefined): Node[] {
  return Object.values(node ?? {}).find((value): value is Node[] => Array.isArray(value)) ?? [];
}

function children(node: Node | undefined, name: string): Node[] {
  return content(node).filter((each) => name in each);
}

function child(node: Node | undefined, name: string): Node | undefined {
  return children(node, name)[0];
}

function link(node: Node, rel: string): Node | undefined {
  return children(node, 'link').find((each) => (attribute(each, 'rel') ?? 'alternate') === rel);
}

function attribute(node: Node | undefined, name: string): string | null {
  const attributes = node?.[':@'] as Record<string, string> | undefined;
  return decodeHTMLStrict(attributes?.[name] ?? '').trim() || null;
}

function text(node: Node | undefined, ...names: string[]): string | null {
  return names.map((name) => innerText(child(node, name)).trim()).find(Boolean) ?? null;
}

function innerText(node: Node | undefined, literal = false): string {
  const own = node?.['#text'];
  if (typeof own === 'string') return literal ? own : decodeHTMLStrict(own);
  return content(node)
    .map((each) => innerText(each, node !== undefined && '#cdata' in node))
    .join('');
}
