import { AppError } from '#shared/errors.ts';
import type { Diagnostics } from '#shared/feed/diagnostics.ts';

const MAX_NESTING_DEPTH = 200;
/** These contain other elements. Any other unclosed element is assumed to contain only a value. */
const CONTAINER =
  /^(rss|channel|item|feed|entry|opml|head|body|outline|\w+:(RDF|feed|entry|liveItem|value|alternateEnclosure))$/;
const ITEM = /^(item|entry)$/;
/** In HTML, the next element of the same name closes these. */
const SELF_ENDING = /^(p|li|tr|td)$/i;

/** Puts `text` in the place of the source from `at` to `end`. */
export interface Edit {
  at: number;
  end: number;
  text: string;
  /** An end tag that was missing. It goes before whatever else happens at that place. */
  closes: boolean;
}

export interface OpenElement {
  name: string;
  start: number;
  line: number;
  /** Its place among all elements. */
  index: number;
  isHtml: boolean;
  /** Where its first child that is not HTML starts. */
  firstFieldAt?: number;
}

/** The elements that are open during a scan. It supplies the end tags that the document forgot. */
export class OpenElements {
  readonly #stack: OpenElement[] = [];
  readonly #edits: Edit[];
  readonly #diagnostics: Diagnostics;

  constructor(edits: Edit[], diagnostics: Diagnostics) {
    this.#edits = edits;
    this.#diagnostics = diagnostics;
  }

  get top(): OpenElement | undefined {
    return this.#stack.at(-1);
  }

  start(element: OpenElement, empty: boolean): void {
    const { name, start } = element;
    if (element.isHtml && this.top?.name === name && SELF_ENDING.test(name)) {
      this.#closeFrom(this.#stack.length - 1, start, true);
    } else if (!empty && ITEM.test(name)) {
      const sameName = this.#stack.findLastIndex((open) => open.name === name);
      const inExtension = this.#stack.slice(sameName + 1).some((open) => open.name.includes(':'));
      if (sameName > 0 && !inExtension) this.#closeFrom(sameName, start, true);
    }
    const parent = this.top;
    if (parent && !element.isHtml) parent.firstFieldAt ??= start;
    if (this.#stack.length >= MAX_NESTING_DEPTH) {
      const place = `on line ${element.line}`;
      throw new AppError(
        'too-large',
        `Its elements nest deeper than the limit of ${MAX_NESTING_DEPTH}, ${place}.`,
      );
    }
    if (!empty) this.#stack.push(element);
  }

  endTop(): void {
    this.#stack.pop();
  }

  /** Ends the nearest element of that name, in any case, and returns its name. Null if there is none. */
  end(name: string, at: number): string | null {
    const lower = name.toLowerCase();
    const depth = this.#stack.findLastIndex((open) => open.name.toLowerCase() === lower);
    if (depth === -1) return null;
    this.#closeFrom(depth + 1, at, true);
    return this.#stack.pop()?.name ?? null;
  }

  /** Forgets the value that the document ends in, and returns its element. */
  dropUnfinishedValue(): OpenElement | undefined {
    const holder = this.#stack.findLastIndex(
      (open, depth) => depth === 0 || open.firstFieldAt !== undefined || CONTAINER.test(open.name),
    );
    return this.#stack.splice(holder + 1)[0];
  }

  closeAll(at: number): void {
    this.#closeFrom(0, at, false);
  }

  #closeFrom(depth: number, end: number, report: boolean): void {
    let at = end;
    for (const open of this.#stack.splice(depth).reverse()) {
      const isRoot = open.index === 0;
      at = isRoot || CONTAINER.test(open.name) ? end : Math.min(open.firstFieldAt ?? at, end);
      this.#edits.push({ at, end: at, text: `</${open.name}>`, closes: true });
      if (report)
        this.#diagnostics.add('mismatched-tag', open.line, `<${open.name}> is never closed.`);
    }
  }
}
