import { decodeHTMLStrict } from 'entities';
import { AppError } from '#shared/errors.ts';

const DECLARATION = /<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)'|(?=SYSTEM|PUBLIC))/g;
const REFERENCE = /&(#?[\w.:-]{1,60});/g;
const MAX_EXPANDED_CHARACTERS = 5_000_000;
const MAX_EXPANSION_DEPTH = 8;

/** Expands XML's and HTML's entities, and those of the document's own DOCTYPE as plain text. */
export class Entities {
  /** Null for one that names another file, which is never loaded. */
  readonly declared = new Map<string, string | null>();
  #budget = MAX_EXPANDED_CHARACTERS;

  constructor(prolog: string) {
    for (const [, name = '', double, single] of prolog.matchAll(DECLARATION)) {
      if (!this.declared.has(name)) this.declared.set(name, double ?? single ?? null);
    }
  }

  decode(text: string, depth = 0): string {
    if (!text.includes('&')) return text;
    if (this.declared.size === 0) return decodeHTMLStrict(text);
    return text.replace(REFERENCE, (reference, name: string) => {
      const value = this.declared.get(name);
      if (value === undefined) return decodeHTMLStrict(reference);
      this.#budget -= (value?.length ?? 0) + 1;
      if (this.#budget >= 0 && depth < MAX_EXPANSION_DEPTH)
        return this.decode(value ?? '', depth + 1);
      const limits = `${MAX_EXPANSION_DEPTH} levels or ${MAX_EXPANDED_CHARACTERS / 1e6} million characters`;
      throw new AppError('too-large', `Its entities expand past the limit of ${limits}.`);
    });
  }
}
