import { escapeAttribute, escapeText } from 'entities';
import { VOID_TAGS } from '../text/html.ts';

export interface XmlName {
  /** Lower case. It has the usual prefix of a namespace that we know, and `{address}` for another. */
  key: string;
  /** Its URL, or empty for none. */
  namespace: string;
  prefix: string;
  name: string;
}

export interface XmlElement extends XmlName {
  attributes: { name: XmlName; value: string }[];
  children: (XmlElement | string)[];
  line: number;
  /** What relative URLs start from. */
  base: string | null;
}

export function elementsOf(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter((child) => typeof child !== 'string') ?? [];
}

export function childrenOf(parent: XmlElement | undefined, key: string): XmlElement[] {
  return elementsOf(parent).filter((child) => child.key === key);
}

export function childOf(parent: XmlElement | undefined, key: string): XmlElement | undefined {
  return elementsOf(parent).find((child) => child.key === key);
}

/** Trimmed, and null when empty. `key` is in lower case; a stray prefix on the attribute is overlooked. */
export function attributeOf(element: XmlElement | undefined, key: string): string | null {
  const attributes = element?.attributes ?? [];
  const found =
    attributes.find(({ name }) => name.key === key) ??
    attributes.find(({ name }) => name.prefix !== 'xml' && name.name === key);
  return found?.value.trim() || null;
}

export function rawTextOf(element: XmlElement): string {
  return element.children
    .map((child) => (typeof child === 'string' ? child : rawTextOf(child)))
    .join('');
}

/** Trimmed, and null when empty. */
export function textOf(element: XmlElement | undefined): string | null {
  return element ? rawTextOf(element).trim() || null : null;
}

/** What is inside an element, as HTML. */
export function innerHtmlOf(element: XmlElement): string {
  return element.children
    .map((child) => (typeof child === 'string' ? escapeText(child) : outerHtmlOf(child)))
    .join('');
}

export function outerHtmlOf(element: XmlElement): string {
  const attributes = element.attributes.map(
    ({ name, value }) => ` ${name.name}="${escapeAttribute(value)}"`,
  );
  const start = `<${element.name}${attributes.join('')}>`;
  return VOID_TAGS.has(element.name.toLowerCase())
    ? start
    : `${start}${innerHtmlOf(element)}</${element.name}>`;
}

export function writtenName({ prefix, name }: XmlName): string {
  return prefix === '' ? name : `${prefix}:${name}`;
}
