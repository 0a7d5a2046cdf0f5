import type {
  TagOf,
  TagsOf,
  TagSpec,
  TagSpecs,
  ValueKind,
  ValueKinds,
} from '#shared/feed/tag-spec.ts';
import { parseDate } from '../../../platform/text/dates.ts';
import {
  parseBoolean,
  parseCount,
  parseNumber,
  parseSeconds,
} from '../../../platform/text/values.ts';
import {
  attributeOf,
  childrenOf,
  textOf,
  writtenName,
  type XmlElement,
} from '../../../platform/xml/element.ts';
import type { Fields } from './fields.ts';

const PARSERS: { [Kind in ValueKind]: (text: string) => ValueKinds[Kind] | null } = {
  text: (text) => text,
  word: (text) => text.toLowerCase(),
  url: (text) => text,
  number: parseNumber,
  integer: parseCount,
  seconds: parseSeconds,
  trueFalse: parseBoolean,
  yesNo: parseBoolean,
  isoDate: parseDate,
  mailDate: parseDate,
};

/** The `podcast:` elements of a channel or an item. */
export function readTags<Specs extends TagSpecs>(fields: Fields, specs: Specs): TagsOf<Specs> {
  return readChildren(fields, specs, (key) => fields.all(key));
}

export function readTag<Spec extends TagSpec>(
  fields: Fields,
  element: XmlElement,
  spec: Spec,
): TagOf<Spec> {
  const { diagnostics } = fields;
  const { line } = element;
  const tag: Record<string, unknown> = readChildren(fields, spec.children ?? {}, (key) =>
    childrenOf(element, key),
  );
  const read = (field: string, attribute: string | null, kind: ValueKind): void => {
    const parsed = fields.parse<unknown>(element, attribute, PARSERS[kind]);
    const value = kind === 'url' ? fields.resolve(element, parsed as string | null) : parsed;
    if (value !== null) tag[field] = value;
    if (kind === 'url' && (value as string | null)?.startsWith('http:')) {
      diagnostics.add('insecure-address', line, `${writtenName(element)} has an http URL.`);
    }
    const written =
      attribute === null ? textOf(element) : attributeOf(element, attribute.toLowerCase());
    if (written !== null || !spec.required?.includes(field)) return;
    const missing = attribute === null ? 'text' : `attribute "${attribute}"`;
    diagnostics.add('incomplete-tag', line, `${writtenName(element)} lacks its ${missing}.`);
  };
  if (spec.value) read('value', null, spec.value);
  for (const [name, kind] of Object.entries(spec.attributes ?? {})) read(name, name, kind);
  if (spec.draft)
    diagnostics.add(
      'draft-tag',
      line,
      `${writtenName(element)} is not, or is no longer, an adopted tag.`,
    );
  return tag as TagOf<Spec>;
}

const keyed = new WeakMap<TagSpecs, { field: string; spec: TagSpec; key: string }[]>();

function readChildren(
  fields: Fields,
  specs: TagSpecs,
  find: (key: string) => XmlElement[],
): Record<string, never> {
  const entries =
    keyed.get(specs) ??
    Object.entries(specs).map(([field, spec]) => ({
      field,
      spec,
      key: `podcast:${spec.tag.toLowerCase()}`,
    }));
  keyed.set(specs, entries);
  const tags: Record<string, unknown> = {};
  for (const { field, spec, key } of entries) {
    const elements = find(key);
    const [first, second] = elements;
    if (!first) continue;
    tags[field] = spec.many
      ? elements.map((element) => readTag(fields, element, spec))
      : readTag(fields, first, spec);
    if (second && !spec.many) {
      fields.diagnostics.add(
        'repeated-tag',
        second.line,
        `There may be only one ${writtenName(second)} here.`,
      );
    }
  }
  return tags as Record<string, never>;
}
