import { Parser } from 'htmlparser2';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import { charsetOf, decodeLabelled } from '../../platform/text/decode.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import { isWebPage } from '../../platform/xml/document.ts';
import { appleIdOf } from './addresses.ts';

const FEED_TYPE = /^\s*(application\/(x-)?(rss|atom|rdf)(\+xml)?|(application|text)\/xml)\s*(;|$)/i;
const APP_LINK = /^(feed|pcast|itpc|podcasts?):/i;
const FEED_ADDRESS =
  /^https?:\/\/(feeds?\d?|rss)\.[^/]+\/.|\.(rss|atom|xml)(\?|$)|\/(feeds?|rss2?|atom)(\/[\w-]+)?\/?(\?|$)|[?&](feed=|format=(rss|atom))/i;
const FEED_WORDS = /\b(rss|atom|feed)\b/i;
const NEVER_A_FEED = /sitemap|\.(mp3|m4a|mp4|ogg|opus|wav|jpe?g|png|svg|pdf|zip)(\?|$)/i;
const META_CHARSET = /<meta\s[^<>]*?charset\s*=\s*["']?([\w.:-]+)/i;

export interface PageLinks {
  isPage: boolean;
  /** What the page declares as its feeds. */
  declared: string[];
  /** Anchors that look like feeds, and Apple Podcasts links; the likeliest first. */
  likely: string[];
}

interface Anchor {
  href: string;
  words: string;
}

export function readPageLinks({ bytes, url, contentType }: XmlBytes): PageLinks {
  const buffer = Buffer.from(bytes);
  const charset = META_CHARSET.exec(buffer.toString('latin1', 0, 4096))?.[1];
  const { text } = decodeLabelled(buffer, [charsetOf(contentType), charset]);
  const { baseHref, declared, anchors } = scan(text);
  const base = webAddress(baseHref ?? '', url) ?? url;
  const resolve = (href: string): string[] => {
    const address = webAddress(href, base);
    return address === null || address === url ? [] : [address];
  };

  const links = anchors
    .flatMap(({ href, words }) => resolve(href).map((address) => ({ address, href, words })))
    .filter(({ address }) => !NEVER_A_FEED.test(address));
  const likely = [
    ...links.filter(({ href, address }) => APP_LINK.test(href) || FEED_ADDRESS.test(address)),
    ...links.filter(({ address }) => appleIdOf(address) !== null),
    ...links.filter(({ words }) => FEED_WORDS.test(words)),
  ].map(({ address }) => {
    // A page links to many episodes of one show.
    const appleId = appleIdOf(address);
    return appleId === null ? address : appleLink(appleId);
  });
  const feeds = new Set(declared.flatMap(resolve));
  return {
    isPage: isWebPage(text) || (/html/i.test(contentType ?? '') && /^\s*</.test(text)),
    declared: [...feeds],
    likely: [...new Set(likely)].filter((address) => !feeds.has(address)),
  };
}

function appleLink(id: string): string {
  return `https://podcasts.apple.com/podcast/id${id}`;
}

function scan(html: string): { baseHref?: string; declared: string[]; anchors: Anchor[] } {
  const declared: string[] = [];
  const anchors: Anchor[] = [];
  let baseHref: string | undefined;
  let open: Anchor | null = null;
  new Parser({
    onopentag(name, { href, rel = '', type = '', title = '', alt = '', src, ...rest }) {
      if (open) open.words += ` ${alt} `;
      // Apple's embedded player.
      if (name === 'iframe' && src && appleIdOf(src)) anchors.push({ href: src, words: '' });
      if (href === undefined) return;
      if (name === 'base') baseHref ??= href;
      if (name !== 'a' && name !== 'link') return;
      const isAlternate =
        /(^|\s)alternate(\s|$)/i.test(rel) || (name === 'a' && type.includes('+'));
      if (isAlternate && FEED_TYPE.test(type)) declared.push(href);
      else if (name === 'a')
        anchors.push(
          (open = { href: href.trim(), words: `${title} ${rest['aria-label'] ?? ''} ` }),
        );
    },
    ontext(words) {
      if (open) open.words += words;
    },
    onclosetag(name) {
      if (name === 'a') open = null;
    },
  }).end(html);
  return { baseHref, declared, anchors };
}

function webAddress(href: string, base: string | null): string | null {
  if (!URL.canParse(href, base ?? undefined)) return null;
  const address = normaliseFeedUrl(new URL(href, base ?? undefined).href);
  return /^https?:\/\//.test(address) && URL.canParse(address) ? address : null;
}
