import { AppError } from '#shared/errors.ts';
import { Diagnostics } from '#shared/feed/diagnostics.ts';
import type { Extension } from '#shared/feed/model.ts';
import { NAMESPACES } from '#shared/feed/namespaces.ts';
import { Fields } from '../../formats/feeds/read/fields.ts';
import { decodeXml } from '../../platform/xml/document.ts';
import { parseXml } from '../../platform/xml/parse.ts';

const KNOWN = Object.entries(NAMESPACES).flatMap(([prefix, [uri]]) =>
  ['rss', 'xml'].includes(prefix) ? [] : `xmlns:${prefix}="${uri}"`,
);

/** Parses XML elements that the user typed. Common prefixes need no declaration, and errors are not repaired. */
export function parseOwnXml(typed: string): Extension[] {
  if (typed.trim() === '') return [];
  const diagnostics = new Diagnostics();
  const text = decodeXml(
    { bytes: Buffer.from(`<own ${KNOWN.join(' ')}>${typed}</own>`), url: null, contentType: null },
    diagnostics,
  );
  const root = parseXml({ text, rootAt: 0, url: null, defaultNamespace: '' }, diagnostics);
  const [fault] = diagnostics.list().filter(({ severity }) => severity === 'error');
  if (fault)
    throw new AppError(
      'invalid-input',
      `Your own elements have an error on line ${fault.line ?? 1}. ${fault.message} ${fault.fix}`,
    );
  if (root.children.some((child) => typeof child === 'string' && child.trim() !== '')) {
    throw new AppError('invalid-input', 'Your own elements have text outside any element.');
  }
  return new Fields(root, diagnostics).extensions;
}
