import { decodeHTML } from 'entities';

/** The words of some HTML, on one line. The result is text, and must never be used as markup. */
export function htmlToText(html: string): string {
  const withoutTags = html
    .replace(/<(script|style)\b[^]*?(<\/\1\s*>|$)/gi, ' ')
    .replace(/<\/?(?:a|b|i|u|em|strong|span|code)\b[^<>]*>/gi, '')
    .replace(/<[a-z/!][^<>]*>/gi, ' ');
  return decodeHTML(withoutTags)
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim();
}

const HTML_NAMES = `a abbr address article aside audio b big blockquote br button center cite code dd del div dl dt
  em embed figcaption figure font form h1 h2 h3 h4 h5 h6 hr i iframe img input ins li mark object ol p pre q
  s script section small span strike strong style sub sup svg table tbody td th thead time tr tt u ul video wbr`;
const HTML_TAGS: ReadonlySet<string> = new Set(HTML_NAMES.split(/\s+/));
const ANY_HTML_TAG = new RegExp(
  `</?(${[...HTML_TAGS, 'html', 'body'].join('|')})(\\s[^<>]*)?/?>`,
  'i',
);

export const VOID_TAGS: ReadonlySet<string> = new Set(['br', 'hr', 'img', 'wbr', 'input', 'embed']);

export function isHtmlTag(name: string): boolean {
  return HTML_TAGS.has(name.toLowerCase());
}

/** A URL in angle brackets, or "a < b", is no tag. */
export function hasHtmlTags(text: string): boolean {
  return ANY_HTML_TAG.test(text);
}
