import { Parser } from 'htmlparser2';
import { charsetOf, decodeLabelled } from '../../platform/text/decode.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import { isWebPage } from '../../platform/xml/document.ts';
import { normaliseFeedUrl } from '../feeds/url.ts';
import { appleIdOf } from './apple-link.ts';

const FEED_TYPE = /^\s*(application\/(x-)?(rss|atom|rdf)(\+xml)?|(application|text)\/xml)\s*(;|$)/i;
const APP_LINK = /^(feed|pcast|itpc|podcasts?):/i;
const FEED_URL =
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
  const base = resolveHttpUrl(baseHref ?? '', url) ?? url;
  const resolve = (href: string): string[] => {
    const link = resolveHttpUrl(href, base);
    return link === null || link === url ? [] : [link];
  };

  const links = anchors
    .flatMap(({ href, words }) => resolve(href).map((link) => ({ link, href, words })))
    .filter(({ link }) => !NEVER_A_FEED.test(link));
  const likely = [
    ...links.filter(({ href, link }) => APP_LINK.test(href) || FEED_URL.test(link)),
    ...links.filter(({ link }) => appleIdOf(link) !== null),
    ...links.filter(({ words }) => FEED_WORDS.test(words)),
  ].map(({ link }) => {
    // A page links to many episodes of one show.
    const appleId = appleIdOf(link);
    return appleId === null ? link : appleLink(appleId);
  });
  const feeds = new Set(declared.flatMap(resolve));
  return {
    isPage: isWebPage(text) || (/html/i.test(contentType ?? '') && /^\s*</.test(text)),
    declared: [...feeds],
    likely: [...new Set(likely)].filter((link) => !feeds.has(link)),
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

function resolveHttpUrl(href: string, base: string | null): string | null {
  if (!URL.canParse(href, base ?? undefined)) return null;
  const link = normaliseFeedUrl(new URL(href, base ?? undefined).href);
  return /^https?:\/\//.test(link) && URL.canParse(link) ? link : null;
}
