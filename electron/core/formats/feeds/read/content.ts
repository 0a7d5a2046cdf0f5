import { isUtf8 } from 'node:buffer';
import { escapeAttribute, escapeText } from 'entities';
import { hasHtmlTags, htmlToText } from '../../../platform/text/html.ts';
import {
  attributeOf,
  elementsOf,
  innerHtmlOf,
  outerHtmlOf,
  rawTextOf,
  type XmlElement,
} from '../../../platform/xml/element.ts';
import { resolveUrl } from '../../../platform/xml/parse.ts';

const RELATIVE_LINK = /(\s(?:href|src)\s*=\s*)(["'])(?![a-z][a-z\d+.-]*:|#)([^"'<>]+)\2/gi;

/** What an element holds, as HTML, by the rules of its dialect. */
export function htmlOf(element: XmlElement): string | null {
  const html = markupOf(element).trim();
  if (element.base === null || !html.includes('<')) return html || null;
  return html.replace(RELATIVE_LINK, (match, start: string, _quote, href: string) => {
    const whole = resolveUrl(href.trim().replaceAll('&amp;', '&'), element.base);
    return whole === null ? match : `${start}"${escapeAttribute(whole)}"`;
  });
}

/** What an element holds, as one line of text. An RSS title is text, even where it looks like HTML. */
export function lineOf(element: XmlElement): string | null {
  const isMarkup = element.key.startsWith('atom:') && !isPlainAtomText(element);
  const text = isMarkup ? htmlToText(markupOf(element)) : contentOf(element);
  return text.replace(/[ \t\r\n]+/g, ' ').trim() || null;
}

/** For a short description, which publishers fill with HTML all the same. */
export function summaryOf(element: XmlElement): string | null {
  const line = lineOf(element);
  return line !== null && hasHtmlTags(line) ? htmlToText(line) || null : line;
}

function typeOf(element: XmlElement): string {
  return attributeOf(element, 'type')?.toLowerCase() ?? 'text';
}

function isPlainAtomText(element: XmlElement): boolean {
  return !typeOf(element).includes('html');
}

/** Atom 0.3 says when it holds base64; Atom 1.0 holds it for any type that is not text or XML. */
function contentOf(element: XmlElement): string {
  const text = rawTextOf(element);
  const isBinary =
    element.key.startsWith('atom:') && /^(?!text\/)[^/]*\/(?!.*xml)/.test(typeOf(element));
  if (attributeOf(element, 'mode') !== 'base64' && !(isBinary && /^[\w+/=\s]*$/.test(text)))
    return text;
  const bytes = Buffer.from(text, 'base64');
  return isUtf8(bytes) ? bytes.toString() : '';
}

function markupOf(element: XmlElement): string {
  const inner = elementsOf(element);
  const isXhtml = typeOf(element).includes('xhtml') || element.key.endsWith('body');
  if (inner.length === 0) {
    const text = contentOf(element);
    // Without a type, publishers mean HTML more often than they mean to show its tags.
    const saysText = /^text(\/plain)?$/.test(attributeOf(element, 'type') ?? '');
    const isLiteral =
      saysText || (isXhtml && attributeOf(element, 'mode') === null && typeOf(element) === 'xhtml');
    return isLiteral ? escapeText(text) : text;
  }
  const [only] = inner;
  const isWrapped =
    only?.name === 'div' &&
    inner.length === 1 &&
    rawTextOf(only).trim() === rawTextOf(element).trim();
  if (isXhtml) return innerHtmlOf(isWrapped ? only : element);
  // Elements and escaped HTML side by side.
  return (isWrapped ? only : element).children
    .map((child) => (typeof child === 'string' ? child : outerHtmlOf(child)))
    .join('');
}
