/** An element to be written. Its name has the prefix that `shared/feed/namespaces.ts` gives, or one from `Prefixes`. */
export interface Node {
  name: string;
  attributes: Record<string, string>;
  children: (Node | string)[];
}

type Value = string | number | null | undefined;
export type Nodes = (Node | null | false | undefined | Nodes)[];

function flatten(nodes: Nodes): Node[] {
  return nodes.flatMap((node) => (Array.isArray(node) ? flatten(node) : node || []));
}

/** Attributes without a value are left out. */
export function element(
  name: string,
  attributes: Record<string, Value> = {},
  children: Nodes | string = [],
): Node {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === null || value === undefined ? [] : [[key, String(value)] as const],
  );
  return {
    name,
    attributes: Object.fromEntries(given),
    children: typeof children === 'string' ? [children] : flatten(children),
  };
}

/** Null if there is no value. */
export function leaf(
  name: string,
  value: Value,
  attributes: Record<string, Value> = {},
): Node | null {
  return value === null || value === undefined ? null : element(name, attributes, String(value));
}

/** Null if there are no children. */
export function group(name: string, children: Nodes): Node | null {
  const node = element(name, {}, children);
  return node.children.length > 0 ? node : null;
}
