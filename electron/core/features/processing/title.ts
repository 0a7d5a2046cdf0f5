import type { EpisodeFacts } from '#shared/naming/facts.ts';
import { valueOf } from '#shared/naming/render.ts';
import { parseTemplate } from '#shared/naming/template.ts';

const ONLY_SEPARATORS = /^[\s\-–—_.,;:|~+#·•/]*$/;

/** A template as text for a tag, where every character is allowed. */
export function renderTitle(template: string, facts: EpisodeFacts): string {
  const parts = parseTemplate(template).flatMap((segment, at) =>
    at > 0 ? ['/', ...segment] : segment,
  );
  const texts = parts.map((part) => (typeof part === 'string' ? part : valueOf(part, facts)));
  // When the episode lacks a value, one separator beside it is dropped too.
  texts.forEach((text, at) => {
    if (text !== null) return;
    const separator = [at + 1, at - 1].find(
      (near) =>
        typeof parts[near] === 'string' && texts[near] !== '' && ONLY_SEPARATORS.test(parts[near]),
    );
    if (separator !== undefined) texts[separator] = '';
  });
  return (
    texts
      .join('')
      .replace(/\p{Cc}+/gu, ' ')
      .trim() || facts.title
  );
}
