import { gunzipSync } from 'node:zlib';
import { decodeHTML } from 'entities';
import { AppError } from '#shared/errors.ts';
import { quoted, type Diagnostics } from '#shared/feed/diagnostics.ts';
import { systemCode } from '../failure.ts';
import { tooLarge } from '../net/body.ts';
import { charsetOf, decodeLabelled } from '../text/decode.ts';
import { MAX_XML_BYTES, type XmlBytes } from './bytes.ts';
import { LineCounter } from './lines.ts';

const DECLARED_ENCODING = /<\?xml\s[^<>]*?encoding\s*=\s*["']?([\w.:-]+)/i;
// eslint-disable-next-line no-control-regex -- these are what XML forbids
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]+/g;
const WEB_PAGE = /<(!doctype\s+html|html|head|body)[\s>]/i;
const PROLOG_PART = /\s+|<!--[^]*?-->|<\?(?!xml\s)[^<]*?\?>|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>/iy;
const MAX_PROLOG_LENGTH = 1_000_000;

/** The text of a document, with `\n` for every line end and nothing that XML forbids. */
export function decodeXml({ bytes, contentType }: XmlBytes, diagnostics: Diagnostics): string {
  const buffer = unzipped(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const declared = DECLARED_ENCODING.exec(buffer.toString('latin1', 0, 4096))?.[1];
  const { text, encoding, refuted, guessed } = decodeLabelled(buffer, [
    charsetOf(contentType),
    declared,
  ]);
  if (guessed) {
    const reading = encoding === 'utf-8' ? 'UTF-8 mixed with Windows-1252' : encoding;
    diagnostics.add(
      'wrong-encoding',
      1,
      `It is not valid ${refuted.at(-1) ?? 'UTF-8'}, and was read as ${reading}.`,
    );
  } else if (refuted.length > 0) {
    diagnostics.add(
      'charset-conflict',
      1,
      `It is labelled ${quoted(refuted.join(', '))}, but is ${encoding}.`,
    );
  }
  const unified = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  const lines = new LineCounter(unified);
  return withWindowsPunctuation(unified).replace(FORBIDDEN, (found, at: number) => {
    const code = found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    diagnostics.add('control-character', lines.at(at), `It holds the character U+${code}.`);
    return /[\v\f]/.test(found) ? ' ' : '';
  });
}

/** Windows-1252 that was taken for Latin-1 on its way into the feed has controls for quotes and dashes. */
function withWindowsPunctuation(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (control) => decodeHTML(`&#${control.charCodeAt(0)};`));
}

/** Some servers send a compressed file without saying so. */
function unzipped(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_XML_BYTES });
  } catch (error) {
    if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(MAX_XML_BYTES);
    throw new AppError('not-a-feed', 'It is compressed data that is damaged or cut off.');
  }
}

/** Where the first element with one of these local names starts, past any junk. Null if there is none. */
export function findRoot(
  text: string,
  names: readonly string[],
  diagnostics: Diagnostics,
): { at: number; name: string } | null {
  const head = text.slice(0, MAX_PROLOG_LENGTH);
  const root = new RegExp(
    String.raw`<(?:[\w-]+:)?(${names.join('|')})(?=[\s/>])|<!--|<script\b`,
    'gi',
  );
  for (let match = root.exec(head); match; match = root.exec(head)) {
    const { index: at, 0: found, 1: name } = match;
    if (name === undefined) {
      const end = head.indexOf(found === '<!--' ? '-->' : '</script', at);
      if (end === -1) return null;
      root.lastIndex = end;
      continue;
    }
    if (!isProlog(head.slice(0, at)))
      diagnostics.add('junk-before-xml', 1, 'Something comes before the XML.');
    return { at, name: name.toLowerCase() };
  }
  return null;
}

function isProlog(text: string): boolean {
  let at = /^<\?xml\s[^<]*?\?>/.exec(text)?.[0].length ?? 0;
  for (PROLOG_PART.lastIndex = at; PROLOG_PART.test(text);) at = PROLOG_PART.lastIndex;
  return at === text.length;
}

export function isWebPage(text: string): boolean {
  return WEB_PAGE.test(text.slice(0, 5000));
}

/** What a document is, to finish the sentence "It is …". */
export function describeDocument(text: string): string {
  const start = text.slice(0, 5000).trim();
  if (start === '') return 'empty';
  if (/^(\{\s*["}]|\[\s*[-\d"[\]{])/.test(start)) return 'JSON';
  if (/<opml[\s>]/i.test(start)) return 'an OPML list of feeds';
  if (isWebPage(start)) return 'a web page';
  const root = /^(?:<[?!][^>]*>\s*)*<([\w:.-]+)[\s/>]/.exec(start)?.[1];
  if (root !== undefined) return `XML that starts with <${root.slice(0, 40)}>`;
  if (/^(ID3|OggS|RIFF|fLaC|ÿ[ûóò]|.?ftyp)/.test(start)) return 'audio';
  return /^[\p{L}\p{N}\p{P}\p{Zs}\n]+$/u.test(start.slice(0, 200))
    ? `the text ${quoted(start)}`
    : 'data of an unknown kind';
}
