import { quoted, type Diagnostics } from '#shared/feed/diagnostics.ts';
import type { Extension, UnreadableValue } from '#shared/feed/model.ts';
import { parseDate } from '../../../platform/text/dates.ts';
import {
  attributeOf,
  elementsOf,
  textOf,
  writtenName,
  type XmlElement,
} from '../../../platform/xml/element.ts';
import { resolveUrl } from '../../../platform/xml/parse.ts';

const MAIL_DATE =
  /^((Mon|Tue|Wed|Thu|Fri|Sat|Sun), )?\d\d? (Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) (\d\d)?\d\d \d\d:\d\d(:\d\d)? ([+-]\d{4}|UT|GMT|Z|[ECMP][SD]T)$/;
const ISO_DATE = /^\d{4}(-\d\d(-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?)?)?$/;

type Parse<Value> = (text: string) => Value | null;

/** The children of a channel or an item. Children that are never read become its extensions. */
export class Fields {
  readonly element: XmlElement;
  readonly diagnostics: Diagnostics;
  readonly unreadable: UnreadableValue[] = [];
  /** The first date that was read, as it was written. */
  firstDate: string | null = null;
  readonly #byKey = new Map<string, XmlElement[]>();
  readonly #asked = new Set<string>();

  constructor(element: XmlElement, diagnostics: Diagnostics) {
    this.element = element;
    this.diagnostics = diagnostics;
    for (const child of elementsOf(element)) {
      const same = this.#byKey.get(child.key);
      if (same) same.push(child);
      else this.#byKey.set(child.key, [child]);
    }
  }

  /** In the order of the keys, which is the order of preference. */
  all(...keys: string[]): XmlElement[] {
    let found: XmlElement[] = [];
    for (const key of keys) {
      const same = this.#byKey.get(key);
      if (!same) continue;
      this.#asked.add(key);
      found = found.concat(same);
    }
    return found;
  }

  /** The first result that is not null. */
  first<Value>(keys: string[], read: (element: XmlElement) => Value | null): Value | null {
    for (const element of this.all(...keys)) {
      const value = read(element);
      if (value !== null) return value;
    }
    return null;
  }

  text(...keys: string[]): string | null {
    return this.first(keys, textOf);
  }

  /** The first of these elements whose text can be read. */
  value<Value>(parse: Parse<Value>, ...keys: string[]): Value | null {
    return this.first(keys, (element) => this.parse(element, null, parse));
  }

  date(...keys: string[]): string | null {
    return this.first(keys, (element) => {
      const date = this.parse(element, null, parseDate);
      const text = textOf(element) ?? '';
      if (date !== null) this.firstDate ??= text;
      if (date !== null && !(element.key.includes(':') ? ISO_DATE : MAIL_DATE).test(text)) {
        this.diagnostics.add(
          'nonstandard-date',
          element.line,
          `${quoted(text)} is not in the standard form.`,
        );
      }
      return date;
    });
  }

  /** Reads an attribute, or with null the text. What cannot be read is kept as written, and reported. */
  parse<Value>(element: XmlElement, attribute: string | null, parse: Parse<Value>): Value | null {
    const text =
      attribute === null ? textOf(element) : attributeOf(element, attribute.toLowerCase());
    const value = text === null ? null : parse(text);
    if (text === null || value !== null) return value;
    const place = writtenName(element) + (attribute === null ? '' : `@${attribute}`);
    const code = (parse as unknown) === parseDate ? 'unreadable-date' : 'unreadable-value';
    this.unreadable.push({ place, text });
    this.diagnostics.add(code, element.line, `${place} cannot be read: ${quoted(text)}.`);
    return null;
  }

  /** From the first of the attributes that is there, else from the text. */
  urlOf(element: XmlElement | undefined, ...attributes: string[]): string | null {
    if (!element) return null;
    const given = attributes
      .map((name) => attributeOf(element, name))
      .find((value) => value !== null);
    return this.resolve(
      element,
      given ?? (elementsOf(element).length > 0 ? null : textOf(element)),
    );
  }

  resolve(element: XmlElement, written: string | null): string | null {
    if (written === null) return null;
    const url = written.replace(/\s+/g, (gap) => (/[\n\t]/.test(gap) ? '' : gap));
    const whole = /^www\.[\w-]+\.\w/.test(url) ? `http://${url}` : resolveUrl(url, element.base);
    if (whole !== url && !element.key.startsWith('atom:')) {
      this.diagnostics.add(
        'relative-address',
        element.line,
        `${quoted(url)} is not an absolute URL.`,
      );
    }
    return whole ?? (url.startsWith('//') ? `https:${url}` : url);
  }

  get extensions(): Extension[] {
    return elementsOf(this.element)
      .filter(({ key }) => !this.#asked.has(key))
      .map(toExtension);
  }
}

function toExtension({ namespace, prefix, name, attributes, children }: XmlElement): Extension {
  const holdsElements = children.some((child) => typeof child !== 'string');
  const content = holdsElements
    ? children.filter((child) => typeof child !== 'string' || child.trim() !== '')
    : [(children as string[]).join('')].filter(Boolean);
  return {
    namespace,
    prefix,
    name,
    attributes: attributes.map(({ name: { namespace, prefix, name }, value }) => ({
      namespace,
      prefix,
      name,
      value,
    })),
    children: content.map((child) => (typeof child === 'string' ? child : toExtension(child))),
  };
}
