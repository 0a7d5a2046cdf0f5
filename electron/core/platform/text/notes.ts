import { decodeHTMLStrict } from 'entities';
import MarkdownIt from 'markdown-it';
import { hasHtmlTags } from './html.ts';

const BLOCK_TAG = /<\/?(p|br|div|li|h[1-6]|table|pre|blockquote)\b/i;
const MARKDOWN =
  /\[[^\][\n]+\]\([^()\s]+\)|\*\*\S[^*\n]*\*\*|^\s{0,3}(#{1,6} |```)|^[ \t]*[-*] .*\n\s*[-*] /m;
const MAX_LAID_OUT_LENGTH = 200_000;

const OPTIONS = { linkify: true, breaks: true };
const markdown = new MarkdownIt(OPTIONS).disable('code');
const plainText = new MarkdownIt('zero', OPTIONS).enable(['linkify', 'newline']);

/** Lays out a description that is plain text or Markdown. The result is still untrusted. */
export function notesToHtml(description: string): string {
  if (hasHtmlTags(description) || description.length > MAX_LAID_OUT_LENGTH) {
    return BLOCK_TAG.test(description)
      ? description
      : description.replace(/\n(?![^<>]{0,500}>)/g, '<br>');
  }
  const text = decodeHTMLStrict(description);
  return (MARKDOWN.test(text) ? markdown : plainText).render(text).trim();
}
