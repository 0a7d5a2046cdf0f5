import { XMLParser } from 'fast-xml-parser';

/** One element, under its name, or a piece of text, under `#text`. */
type Node = Record<string, Node[] | string>;

const parser = new XMLParser({ preserveOrder: true, parseTagValue: false, trimValues: false });

/** Reads an XML property list. Numbers, dates and data stay text. */
export function parsePlist(xml: string): unknown {
  const root = (parser.parse(xml) as Node[]).find((node) => 'plist' in node);
  return root && (valueOf(root) as unknown[])[0];
}

function valueOf(node: Node): unknown {
  const [name, children] = Object.entries(node)[0] as [string, Node[]];
  if (name === 'true' || name === 'false') return name === 'true';
  if (!['plist', 'array', 'dict'].includes(name)) return children[0]?.['#text'] ?? '';
  const values = children.filter((child) => !('#text' in child)).map(valueOf);
  if (name !== 'dict') return values;
  return Object.fromEntries(values.flatMap((key, at) => (at % 2 ? [] : [[key, values[at + 1]]])));
}
