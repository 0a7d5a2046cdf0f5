import { AppError } from '#shared/errors.ts';
import type { Extension } from '#shared/feed/model.ts';
import { namespaceByUri, NAMESPACES } from '#shared/feed/namespaces.ts';
import type { Node } from './node.ts';

const NAME = /^[A-Za-z_\u00c0-\ud7ff][\w.\u00b7\u00c0-\ud7ff-]*$/;
/** RSS 2.0 has no namespace, but this one is understood for its elements inside another format. */
const RSS_ELSEWHERE = 'http://backend.userland.com/rss2';

/** The namespaces of one document. */
export class Prefixes {
  readonly #uris = new Map<string, string>(
    Object.entries(NAMESPACES).map(([prefix, [uri]]) => [
      prefix,
      prefix === 'rss' ? RSS_ELSEWHERE : uri,
    ]),
  );

  /** An element of the user's, or of the feed that was read, under its own prefix where that is free. */
  extension({ attributes, children, ...name }: Extension): Node {
    return {
      name: this.#qualify(name, 'rss:'),
      attributes: Object.fromEntries(
        attributes.map((attribute) => [this.#qualify(attribute, ''), attribute.value]),
      ),
      children: children.map((child) =>
        typeof child === 'string' ? child : this.extension(child),
      ),
    };
  }

  /** Drops the prefix of the document's own dialect, and declares the others that occur. */
  finish(root: Node, own: 'rss' | 'atom', defaultUri: string | null): Node {
    const used = new Set<string>();
    const note = (name: string): string => {
      const [, prefix] = /^([^:]+):/.exec(name) ?? [];
      if (prefix !== undefined && prefix !== 'xml') used.add(prefix);
      return name;
    };
    const visit = (node: Node): Node => {
      Object.keys(node.attributes).forEach(note);
      return {
        ...node,
        name: note(node.name.replace(`${own}:`, (prefix, at) => (at === 0 ? '' : prefix))),
        children: node.children.map((child) => (typeof child === 'string' ? child : visit(child))),
      };
    };
    const finished = visit(root);
    const declarations = [...used]
      .sort()
      .map((prefix) => [`xmlns:${prefix}`, this.#uris.get(prefix) ?? ''] as const);
    const attributes = {
      ...finished.attributes,
      ...(defaultUri !== null && { xmlns: defaultUri }),
      ...Object.fromEntries(declarations),
    };
    return { ...finished, attributes };
  }

  #qualify(
    { namespace, prefix, name }: Pick<Extension, 'namespace' | 'prefix' | 'name'>,
    plain: string,
  ): string {
    const local = name.replaceAll(':', '-');
    if (!NAME.test(local) || (local === 'xmlns' && plain === ''))
      throw new AppError('invalid-input', `"${name}" cannot be a name in XML.`);
    if (namespace === '' && prefix === '') return plain + local;
    const uri = namespace || `urn:undeclared:${prefix}`;
    const known = namespaceByUri(uri) ?? [...this.#uris].find(([, each]) => each === uri)?.[0];
    if (known !== undefined) return `${known}:${local}`;
    const wanted = NAME.test(prefix) && !/^xml/i.test(prefix) ? prefix : 'ns';
    let chosen = wanted;
    for (let count = 2; this.#uris.has(chosen); count += 1) chosen = `${wanted}${count}`;
    this.#uris.set(chosen, uri);
    return `${chosen}:${local}`;
  }
}
