import { decodeHTML } from 'entities';

/** The words of some HTML, on one line. The result is text, and must never be used as markup. */
export function htmlToText(html: string): string {
  const withoutTags = html
    .replace(/<(script|style)\b[^]*?(<\/\1\s*>|$)/gi, ' ')
    .replace(/<\/?(?:a|b|i|u|em|strong|span|code)\b[^<>]*>/gi, '')
    .replace(/<[a-z/!][^<>]*>/gi, ' ');
  return decodeHTML(withoutTags).replace(/\s+/g, ' ').trim();
}
