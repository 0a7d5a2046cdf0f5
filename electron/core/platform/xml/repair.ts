import { AppError } from '#shared/errors.ts';
import type { DiagnosticCode, Diagnostics } from '#shared/feed/diagnostics.ts';
import { isHtmlTag, VOID_TAGS } from '../text/html.ts';
import type { Entities } from './entities.ts';
import { LineCounter } from './lines.ts';
import { OpenElements, type Edit } from './open-elements.ts';
import { END_TAG, readStartTag } from './start-tag.ts';

const MAX_ELEMENTS = 3_000_000;
const MAX_REPAIRS = 1_000_000;
const ODD_AMPERSAND = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)(?:([\w.:-]{1,60});)?/g;
/** The parser builds text one character at a time, which costs memory. Breaking up long text limits that. */
const MAX_TEXT_LENGTH = 100_000;
const TEXT_BREAK = '<![CDATA[]]>';
/** The parser refuses these names, to prevent prototype pollution. */
const RESERVED_NAME = /^(__proto__|constructor|prototype)$/;

export interface Repaired {
  /** Well-formed, but for its entities. */
  xml: string;
  /** The line of each element, in document order. */
  lines: number[];
}

/** Scans from the root element, and repairs what a parser would reject or misread. */
export function repairXml(
  source: string,
  rootAt: number,
  entities: Entities,
  diagnostics: Diagnostics,
): Repaired {
  return new Repair(source, entities, diagnostics).run(rootAt);
}

class Repair {
  readonly #source: string;
  readonly #entities: Entities;
  readonly #diagnostics: Diagnostics;
  readonly #counter: LineCounter;
  readonly #edits: Edit[] = [];
  readonly #lines: number[] = [];
  readonly #open: OpenElements;
  /** Where each terminator next occurs, so that a missing one is not sought again and again. */
  readonly #ahead = new Map<string, number>();
  #ampersand: RegExpExecArray | null | undefined;

  constructor(source: string, entities: Entities, diagnostics: Diagnostics) {
    this.#source = source;
    this.#entities = entities;
    this.#diagnostics = diagnostics;
    this.#counter = new LineCounter(source);
    this.#open = new OpenElements(this.#edits, diagnostics);
  }

  run(rootAt: number): Repaired {
    const source = this.#source;
    let at = rootAt;
    do {
      const next = source.indexOf('<', at);
      if (next === -1) return this.#finish(rootAt, this.#cutOff(at));
      this.#text(at, next);
      at = this.#markup(next);
      if (this.#lines.length > MAX_ELEMENTS || this.#edits.length > MAX_REPAIRS) {
        const limits = `${MAX_ELEMENTS / 1e6} million elements or ${MAX_REPAIRS / 1e6} million faults`;
        throw new AppError('too-large', `It is past the limit of ${limits}.`);
      }
    } while (this.#open.top);
    if (/\S/.test(source.slice(at, at + 10_000).replace(/<!--[^]*?(-->|$)|<\?[^<]*\?>/g, ''))) {
      this.#report('junk-after-xml', at, 'Something follows the end of the document.');
    }
    return this.#finish(rootAt, at);
  }

  /** Half a guid or URL is worse than none, so the value that was cut off is dropped. */
  #cutOff(at: number): number {
    this.#report(
      'cut-off',
      this.#source.length,
      `The document ends inside <${this.#open.top?.name ?? ''}>.`,
    );
    const dropped = this.#open.dropUnfinishedValue();
    const end = dropped?.start ?? at;
    if (dropped) this.#lines.length = dropped.index;
    const kept = this.#edits.filter((edit) => edit.at < end || edit.closes);
    this.#edits.length = 0;
    for (const edit of kept) if (edit.at <= end) this.#edits.push(edit);
    this.#open.closeAll(end);
    return end;
  }

  #finish(start: number, end: number): Repaired {
    const pieces: string[] = [];
    let at = start;
    const inOrder = this.#edits.sort((a, b) => a.at - b.at || Number(b.closes) - Number(a.closes));
    for (const edit of inOrder) {
      pieces.push(this.#source.slice(at, edit.at), edit.text);
      at = edit.end;
    }
    pieces.push(this.#source.slice(at, end));
    return { xml: pieces.join(''), lines: this.#lines };
  }

  /** Returns where the markup ends. */
  #markup(at: number): number {
    const source = this.#source;
    const kind = source[at + 1];
    if (kind === '/') return this.#endTag(at);
    if (kind !== '!' && kind !== '?') return this.#startTag(at);
    if (source.slice(at, at + 9).toUpperCase() === '<![CDATA[') return this.#cdata(at);
    const terminator = source.startsWith('<!--', at) ? '-->' : '>';
    const end = this.#find(terminator, at + 2);
    if (end !== Infinity) return this.#replace(at, end + terminator.length, '');
    this.#report('unclosed-section', at, 'A comment is never ended.');
    return this.#replace(at, at + 1, '&lt;');
  }

  #startTag(at: number): number {
    const tag = readStartTag(this.#source, at);
    if (!tag) return this.#strayBracket(at);
    const line = this.#counter.at(at);
    const name = RESERVED_NAME.test(tag.name) ? `_${tag.name}` : tag.name;
    const isVoid =
      !tag.empty && VOID_TAGS.has(name.toLowerCase()) && !this.#isClosedAt(name, tag.end);
    if (tag.repaired !== null)
      this.#report('malformed-tag', at, `The attributes of <${name}> are malformed.`);
    if (isVoid) this.#report('mismatched-tag', at, `<${name}> is never closed.`);
    this.#checkAmpersands(at, tag.end);
    const empty = tag.empty || isVoid;
    this.#open.start(
      { name, start: at, line, index: this.#lines.length, isHtml: isHtmlTag(name) },
      empty,
    );
    this.#lines.push(line);
    if (tag.repaired === null && !isVoid && name === tag.name) return tag.end;
    const attributes =
      tag.repaired ?? this.#source.slice(at + tag.name.length + 1, tag.end - (tag.empty ? 2 : 1));
    return this.#replace(at, tag.end, `<${name}${attributes}${empty ? '/' : ''}>`);
  }

  #isClosedAt(name: string, at: number): boolean {
    return this.#source
      .slice(at, at + 2000)
      .replace(/^[^<]*/, '')
      .startsWith(`</${name}>`);
  }

  #endTag(at: number): number {
    const expected = this.#open.top?.name ?? '';
    const exactEnd = at + expected.length + 2;
    if (this.#source[exactEnd] === '>' && this.#source.startsWith(expected, at + 2)) {
      this.#open.endTop();
      return exactEnd + 1;
    }
    END_TAG.lastIndex = at;
    const written = END_TAG.exec(this.#source)?.[1];
    if (written === undefined) return this.#strayBracket(at);
    const end = END_TAG.lastIndex;
    const name = RESERVED_NAME.test(written) ? `_${written}` : written;
    const closed = this.#open.end(name, at);
    if (closed !== name)
      this.#report('mismatched-tag', at, `</${name}> does not match <${expected}>.`);
    return this.#replace(at, end, closed === null ? '' : `</${closed}>`);
  }

  #cdata(at: number): number {
    const start = at + 9;
    const end = this.#find(']]>', start);
    // Where it runs into another section or to the end, its parent's end tag is the better guess.
    const isWellFormed = end < this.#find('<![CDATA[', start);
    const parentEnd = isWellFormed
      ? Infinity
      : this.#find(`</${this.#open.top?.name ?? ''}>`, start);
    if (Math.min(end, parentEnd) === Infinity) return this.#replace(at, this.#source.length, '');
    if (!this.#source.startsWith('<![CDATA[', at)) this.#replace(at, start, '<![CDATA[');
    if (end < parentEnd) return end + 3;
    this.#report('unclosed-section', at, 'A CDATA section is never ended.');
    return this.#replace(parentEnd, parentEnd, ']]>');
  }

  #strayBracket(at: number): number {
    if (this.#find('>', at) !== Infinity)
      this.#report('bare-angle-bracket', at, 'A < is not part of a tag.');
    return this.#replace(at, at + 1, '&lt;');
  }

  #text(start: number, end: number): void {
    this.#checkAmpersands(start, end);
    for (let at = start + MAX_TEXT_LENGTH; at < end; at += MAX_TEXT_LENGTH) {
      const entity = /&[#\w.:-]*$/.exec(this.#source.slice(at - 64, at))?.[0].length ?? 0;
      this.#replace(at - entity, at - entity, TEXT_BREAK);
    }
  }

  #checkAmpersands(start: number, end: number): void {
    for (let from = start; this.#ampersand !== null;) {
      if (this.#ampersand === undefined || this.#ampersand.index < from) {
        ODD_AMPERSAND.lastIndex = from;
        this.#ampersand = ODD_AMPERSAND.exec(this.#source);
      }
      if (this.#ampersand === null || this.#ampersand.index >= end) return;
      const { index, 0: reference, 1: name } = this.#ampersand;
      const declared = name === undefined ? undefined : this.#entities.declared.get(name);
      if (name === undefined) this.#report('bare-ampersand', index, 'An & is not escaped.');
      else if (declared === undefined)
        this.#report('undefined-entity', index, `XML does not know ${reference}`);
      else if (declared === null)
        this.#report('external-entity', index, `${reference} names another file.`);
      from = index + 1;
    }
  }

  #find(text: string, from: number): number {
    let at = this.#ahead.get(text) ?? -1;
    if (at < from) at = this.#source.indexOf(text, from);
    this.#ahead.set(text, at === -1 ? Infinity : at);
    return at === -1 ? Infinity : at;
  }

  #replace(at: number, end: number, text: string): number {
    this.#edits.push({ at, end, text, closes: false });
    return end;
  }

  #report(code: DiagnosticCode, at: number, message: string): void {
    this.#diagnostics.add(code, this.#counter.at(at), message);
  }
}
