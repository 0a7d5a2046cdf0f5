import type { TagSpec, TagSpecs, ValueKind } from '#shared/feed/tag-spec.ts';
import type { DateFormats } from './dates.ts';
import { element, type Node } from './node.ts';

type Tag = Readonly<Record<string, unknown>>;

/** Never with an exponent: a suggested payment is a few ten-millionths of a bitcoin. */
export function plainNumber(value: number): string {
  const [, digits = '', exponent] = /^-?(\d(?:\.\d+)?)e-(\d+)$/.exec(String(value)) ?? [];
  if (exponent === undefined) return String(value);
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(Number(exponent) - 1)}${digits.replace('.', '')}`;
}

export function writeTags(tags: Tag, specs: TagSpecs, dates: DateFormats): Node[] {
  return Object.entries(specs).flatMap(([field, spec]) =>
    ([tags[field] ?? []].flat() as Tag[]).map((tag) => writeTag(tag, spec, dates)),
  );
}

export function writeTag(tag: Tag, spec: TagSpec, dates: DateFormats): Node {
  const text = (value: unknown, kind: ValueKind): string | null => {
    if (typeof value === 'number') return plainNumber(value);
    if (typeof value === 'boolean')
      return kind === 'yesNo' ? (value ? 'yes' : 'no') : String(value);
    if (typeof value !== 'string') return null;
    return kind === 'isoDate' ? dates.iso(value) : kind === 'mailDate' ? dates.mail(value) : value;
  };
  const attributes = Object.entries(spec.attributes ?? {}).map(
    ([name, kind]) => [name, text(tag[name], kind)] as const,
  );
  const content =
    (spec.value && text(tag.value, spec.value)) ?? writeTags(tag, spec.children ?? {}, dates);
  return element(`podcast:${spec.tag}`, Object.fromEntries(attributes), content);
}
