import { escapeUTF8 as escape } from 'entities';
import type { Feed, FeedItem } from '#shared/feed/model.ts';
import { formatDuration } from '#shared/format.ts';
import { hasHtmlTags, htmlToText } from '../../../platform/text/html.ts';

export const STYLESHEET_FILE = 'feed.xsl';
export const PAGE_FILE = 'index.html';

const STYLE = `
  :root { color-scheme: light dark; }
  body { max-width: 44rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
  header img { width: 10rem; border-radius: 0.5rem; }
  article { margin-top: 1.5rem; border-top: 1px solid #8884; }
  h2 { margin-bottom: 0; font-size: 1.15rem; }
  p { white-space: pre-line; }
  audio { width: 100%; }`;
const HOW_TO_LISTEN = 'To subscribe, paste this link into your podcast app:';

const escapedHttpUrl = (url: string | null | undefined): string | null =>
  url && /^https?:\/\//i.test(url) ? escape(url) : null;

/** Notes may come from someone else's feed, so only their plain text goes onto the user's site. */
function plainTextOf(notes: string | null): string {
  if (notes === null || !hasHtmlTags(notes)) return escape(notes ?? '');
  const paragraphs = notes.split(/<\/p>|<br\s*\/?>|<\/li>/i).map(htmlToText);
  return escape(paragraphs.filter(Boolean).join('\n'));
}

function article(item: FeedItem): string {
  const { title, publishedAt, durationSeconds, description, enclosures } = item;
  const audio = escapedHttpUrl(enclosures[0]?.url);
  const facts = [
    publishedAt?.slice(0, 10),
    durationSeconds && formatDuration(durationSeconds),
    audio && `<a href="${audio}">Download</a>`,
  ];
  return `<article>
<h2 dir="auto">${escape(title ?? '')}</h2>
<small>${facts.filter(Boolean).join(' · ')}</small>
<p dir="auto">${plainTextOf(description)}</p>
${audio ? `<audio controls preload="none" src="${audio}"></audio>` : ''}
</article>`;
}

export function indexPage(feed: Feed): string {
  const title = escape(feed.title ?? '');
  const self = escapedHttpUrl(feed.selfUrl) ?? '';
  const art = escapedHttpUrl(feed.imageUrl);
  const type = feed.format === 'atom1.0' ? 'atom' : 'rss';
  return `<!doctype html>
<html${feed.language === null ? '' : ` lang="${escape(feed.language)}"`}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="alternate" type="application/${type}+xml" title="${title}" href="${self}">
<style>${STYLE}</style>
</head>
<body>
<header>
${art ? `<img src="${art}" alt="">` : ''}
<h1 dir="auto">${title}</h1>
<p dir="auto">${plainTextOf(feed.description)}</p>
<p lang="en">${HOW_TO_LISTEN} <a href="${self}">${self}</a></p>
</header>
<main>
${feed.items.map(article).join('\n')}
</main>
<footer><p>${escape(feed.copyright ?? '')}</p></footer>
</body>
</html>
`;
}

/** Shows either format. It leaves out the notes, which XSLT could only show with their tags. */
export const STYLESHEET = `<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:atom="http://www.w3.org/2005/Atom" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"
  exclude-result-prefixes="atom itunes">
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat"/>
  <xsl:template match="/"><xsl:apply-templates select="rss/channel | atom:feed"/></xsl:template>
  <xsl:template match="channel | atom:feed">
    <html>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="title | atom:title"/></title>
        <style>${STYLE}</style>
      </head>
      <body>
        <header>
          <xsl:if test="itunes:image"><img src="{itunes:image/@href}" alt=""/></xsl:if>
          <h1 dir="auto"><xsl:value-of select="title | atom:title"/></h1>
          <p>${HOW_TO_LISTEN} <code><xsl:value-of select="atom:link[@rel='self']/@href"/></code></p>
        </header>
        <xsl:for-each select="item | atom:entry">
          <article>
            <h2 dir="auto"><xsl:value-of select="title | atom:title"/></h2>
            <p><small><xsl:value-of select="concat(substring(pubDate, 1, 16), substring(atom:published, 1, 10))"/></small></p>
            <audio controls="controls" preload="none" src="{enclosure/@url | atom:link[@rel='enclosure']/@href}"></audio>
          </article>
        </xsl:for-each>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
`;
