import iconv from 'iconv-lite';
import { AppError } from '#shared/errors.ts';
import type { Node } from './node.ts';

/** XML cannot hold the first kinds at all, and readers take the C1 controls for Windows punctuation. */
// eslint-disable-next-line no-control-regex -- these are what must go
const UNWRITABLE = /[\0-\x08\x0b\x0c\x0e-\x1f\x80-\x9f\ufffe\uffff]|\p{Cs}/gu;
const UNICODE = /^utf-?(8|16|32)/i;

const reference = (character: string): string => `&#${character.codePointAt(0) ?? 0};`;
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export interface Serialised {
  bytes: Buffer;
  droppedCharacters: number;
}

/** A character that the encoding lacks is written as a numeric reference, so no text is lost. */
export function serialise(
  root: Node,
  { encoding, prolog }: { encoding: string; prolog: readonly string[] },
): Serialised {
  if (
    !/^[a-z][\w.-]*$/i.test(encoding) ||
    !iconv.encodingExists(encoding) ||
    /^(hex|base64|binary|utf-?7)/i.test(encoding)
  ) {
    throw new AppError(
      'invalid-input',
      `"${encoding}" is not an encoding that a feed can be written in.`,
    );
  }
  let droppedCharacters = 0;
  const spelled = new Map<string, string>();
  // Readers take ISO-8859-1 for Windows-1252, which agrees with it outside the C1 controls.
  const spell = (character: string): string => {
    const known =
      spelled.get(character) ??
      (iconv.decode(iconv.encode(character, encoding), encoding) === character
        ? character
        : reference(character));
    spelled.set(character, known);
    return known;
  };
  const escape = (text: string, special: RegExp): string => {
    const escaped = text
      .replace(
        UNWRITABLE,
        (control) => ((droppedCharacters += 1), /[\v\f]/.test(control) ? ' ' : ''),
      )
      .replace(special, (character) => NAMED[character] ?? reference(character));
    return UNICODE.test(encoding) ? escaped : escaped.replace(/[^\0-\x7f]/gu, spell);
  };

  /** Without an indent, nothing is added that would become part of a text. */
  function write({ name, attributes, children }: Node, indent: string | null): string {
    const pairs = Object.entries(attributes).map(
      ([key, value]) => ` ${key}="${escape(value, /[&<>"\t\n\r]/g)}"`,
    );
    if (children.length === 0) return `<${name}${pairs.join('')}/>`;
    const inner =
      indent === null || children.some((child) => typeof child === 'string') ? null : `${indent}  `;
    const content = children.map((child) =>
      typeof child === 'string' ? escape(child, /[&<>\r]/g) : (inner ?? '') + write(child, inner),
    );
    return `<${name}${pairs.join('')}>${content.join('')}${inner === null ? '' : (indent ?? '')}</${name}>`;
  }

  const text = [
    `<?xml version="1.0" encoding="${encoding}"?>`,
    ...prolog,
    write(root, '\n'),
    '',
  ].join('\n');
  return {
    bytes: iconv.encode(text, encoding, { addBOM: /^utf-?(16|32)/i.test(encoding) }),
    droppedCharacters,
  };
}
