import { XMLParser } from 'fast-xml-parser';
import { AppError, messageOf } from '#shared/errors.ts';
import { quoted, type Diagnostics } from '#shared/feed/diagnostics.ts';
import { namespaceByUri, NAMESPACES } from '#shared/feed/namespaces.ts';
import type { XmlElement } from './element.ts';
import { Entities } from './entities.ts';
import { repairXml } from './repair.ts';
import { Scope } from './scope.ts';

const ATTRIBUTES = ':@';
const TEXT = '#text';
const CDATA = '#cdata';

/** As fast-xml-parser gives it when it keeps the order: one key for the name, one for attributes. */
interface ParsedNode {
  [ATTRIBUTES]?: Record<string, string>;
  [TEXT]?: string;
  [name: string]: ParsedNode[] | Record<string, string> | string | undefined;
}

export interface XmlSource {
  /** With `\n` for every line end. */
  text: string;
  rootAt: number;
  /** The document's own URL. */
  url: string | null;
  /** The namespace of the root and other unprefixed elements, whatever they declare. */
  defaultNamespace: string;
}

/** Reads XML as it is found in the wild, and notes what was wrong with it. */
export function parseXml(source: XmlSource, diagnostics: Diagnostics): XmlElement {
  const entities = new Entities(source.text.slice(0, source.rootAt));
  const { xml, lines } = repairXml(source.text, source.rootAt, entities, diagnostics);
  const root = parseRepaired(xml).find((node) => node[TEXT] === undefined);
  if (!root) throw new AppError('not-a-feed', 'It is cut off before anything that could be read.');
  let count = 0;

  function build(
    node: ParsedNode,
    written: string,
    outer: Scope,
    outerBase: string | null,
  ): XmlElement {
    const line = lines[count++] ?? 1;
    const declared = new Map<string, string>();
    const plain: [name: string, value: string][] = [];
    for (const [key, raw] of Object.entries(node[ATTRIBUTES] ?? {})) {
      const value = entities.decode(raw);
      const prefix = /^@xmlns(?::(.+))?$/.exec(key);
      if (prefix) declared.set(prefix[1] ?? '', value.trim());
      else plain.push([key.slice(1), value]);
    }
    if (count === 1) {
      checkSpelling(declared, line, diagnostics);
      if (!namespaceByUri(declared.get('') ?? '')?.match(/^(rss|atom)$/)) declared.delete('');
    }
    const scope = declared.size > 0 ? new Scope(outer, declared, diagnostics) : outer;
    const ownBase = plain.find(([name]) => name === 'xml:base')?.[1];
    const base =
      ownBase === undefined ? outerBase : (resolveUrl(ownBase.trim(), outerBase) ?? outerBase);
    const attributes = plain.map(([name, value]) => ({
      name: scope.resolve(name, line, true),
      value,
    }));
    const { key, namespace, prefix, name } = scope.resolve(written, line);
    const children = (node[written] as ParsedNode[]).map((child) => {
      const text = child[TEXT];
      if (text !== undefined) return entities.decode(text);
      const childName = nameOf(child);
      if (childName !== CDATA) return build(child, childName, scope, base);
      return (child[CDATA] as ParsedNode[])[0]?.[TEXT] ?? '';
    });
    return { key, namespace, prefix, name, attributes, children, line, base };
  }

  const outermost = new Scope(null, new Map([['', source.defaultNamespace]]), diagnostics);
  return build(root, nameOf(root), outermost, source.url);
}

/** A whole URL stays as written. Null if a relative one has nothing to start from. */
export function resolveUrl(url: string, base: string | null): string | null {
  if (/^[a-z][a-z\d+.-]*:/i.test(url)) return url;
  return base !== null && URL.canParse(url, base) ? new URL(url, base).href : null;
}

function nameOf(node: ParsedNode): string {
  for (const key in node) if (key !== ATTRIBUTES) return key;
  return '';
}

function parseRepaired(xml: string): ParsedNode[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    cdataPropName: CDATA,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    jPath: false,
    maxNestedTags: Infinity,
    // Searching a text joins the pieces that it was built from, which frees them.
    tagValueProcessor: (_name, text) => (text.includes('\0') ? '' : undefined),
  });
  try {
    return parser.parse(xml) as ParsedNode[];
  } catch (error) {
    throw new AppError('not-a-feed', `It is not readable XML: ${messageOf(error)}`);
  }
}

function checkSpelling(
  declared: ReadonlyMap<string, string>,
  line: number,
  diagnostics: Diagnostics,
): void {
  for (const uri of declared.values()) {
    const known = namespaceByUri(uri);
    const spellings: readonly string[] = known ? NAMESPACES[known] : [uri];
    if (spellings.includes(uri)) continue;
    diagnostics.add(
      'wrong-namespace',
      line,
      `The namespace ${quoted(uri)} should be "${spellings[0] ?? ''}".`,
    );
  }
}
