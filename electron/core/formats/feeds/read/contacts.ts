import type { Contact } from '#shared/feed/model.ts';
import { attributeOf, elementsOf, textOf, type XmlElement } from '../../../platform/xml/element.ts';
import { resolveUrl } from '../../../platform/xml/parse.ts';
import { lineOf } from './content.ts';

const EMAIL = /(?:mailto:)?([\w.%+-]{1,64}@[\w-]+(?:\.[\w-]+)+)(?:\?subject=\S*)?/i;
const MAX_WITH_EMAIL_LENGTH = 500;

/** From an element with a name and an email inside, or from a line such as `ed@example.org (Ed)`. */
export function contactOf(element: XmlElement): Contact | null {
  const part = (...names: string[]): XmlElement | undefined =>
    elementsOf(element).find(({ name }) => names.includes(name.toLowerCase()));
  const [name, email, url] = [part('name'), part('email'), part('uri', 'url', 'homepage')];
  if (!name && !email && !url)
    return contactFromLine(lineOf(element) ?? attributeOf(element, 'rdf:resource'));
  const href = textOf(url);
  const contact = {
    name: name ? lineOf(name) : null,
    email: textOf(email),
    url: href === null ? null : (resolveUrl(href, url?.base ?? null) ?? href),
  };
  return Object.values(contact).some((value) => value !== null) ? contact : null;
}

export function contactFromLine(line: string | null): Contact | null {
  if (line === null) return null;
  const email = line.length > MAX_WITH_EMAIL_LENGTH ? undefined : EMAIL.exec(line)?.[1];
  if (email === undefined) return { name: line, email: null, url: null };
  const rest = line
    .replace(EMAIL, '')
    .replace(/\(\s*\)|<\s*>/, '')
    .trim();
  return { name: rest.replace(/^\((.*)\)$/, '$1').trim() || null, email, url: null };
}

/** The first contact, with its gaps filled from those that can be the same person. */
export function mergeContacts(contacts: readonly Contact[]): Contact | null {
  const name = contacts.find((contact) => contact.name !== null)?.name ?? null;
  const same = contacts.filter((contact) => (contact.name ?? name) === name);
  const find = (field: 'email' | 'url'): string | null =>
    same.find((each) => each[field] !== null)?.[field] ?? null;
  return contacts.length > 0 ? { name, email: find('email'), url: find('url') } : null;
}
