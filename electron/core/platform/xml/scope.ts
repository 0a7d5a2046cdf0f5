import type { Diagnostics } from '#shared/feed/diagnostics.ts';
import { namespaceByPrefix, namespaceByUri, NAMESPACES } from '#shared/feed/namespaces.ts';
import type { XmlName } from './element.ts';

/** The namespace prefixes that hold at some place in a document. */
export class Scope {
  readonly #parent: Scope | null;
  readonly #declared: ReadonlyMap<string, string>;
  readonly #diagnostics: Diagnostics;
  /** Shared by a document's scopes, so that one missing declaration is one problem. */
  readonly #undeclared: Set<string>;
  readonly #resolved = new Map<string, XmlName>();

  constructor(
    parent: Scope | null,
    declared: ReadonlyMap<string, string>,
    diagnostics: Diagnostics,
  ) {
    this.#parent = parent;
    this.#undeclared = parent ? parent.#undeclared : new Set();
    this.#declared = declared;
    this.#diagnostics = diagnostics;
  }

  /** An attribute without a prefix is in no namespace, whatever the default. */
  resolve(written: string, line: number, isAttribute = false): XmlName {
    const cacheKey = isAttribute ? `@${written}` : written;
    const name = this.#resolved.get(cacheKey) ?? this.#resolve(written, line, isAttribute);
    this.#resolved.set(cacheKey, name);
    return name;
  }

  #resolve(written: string, line: number, isAttribute: boolean): XmlName {
    const colon = written.indexOf(':');
    const prefix = written.slice(0, Math.max(colon, 0));
    const name = written.slice(colon + 1);
    const declared = prefix === '' && isAttribute ? undefined : this.#uriOf(prefix);
    if (!declared && prefix !== '' && prefix !== 'xml' && !this.#undeclared.has(prefix)) {
      this.#undeclared.add(prefix);
      this.#diagnostics.add('undeclared-prefix', line, `The prefix "${prefix}" is not declared.`);
    }
    const known = declared ? namespaceByUri(declared) : namespaceByPrefix(prefix);
    const namespace = declared ?? (known ? NAMESPACES[known][0] : '');
    const isPlain = known === 'rss' || (prefix === '' && namespace === '');
    const qualifier = isPlain ? '' : known ? `${known}:` : `{${namespace || prefix}}`;
    return { key: (qualifier + name).toLowerCase(), namespace, prefix, name };
  }

  #uriOf(prefix: string): string | undefined {
    const own = this.#declared.get(prefix);
    return own !== undefined || this.#parent === null ? own : this.#parent.#uriOf(prefix);
  }
}
