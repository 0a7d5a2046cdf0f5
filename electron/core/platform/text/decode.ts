import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { sniffEncoding, STRAY_BYTES } from './sniff.ts';

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** The positions of the zero bytes when a text starts with ASCII, as JSON and XML do. */
const ZERO_PATTERNS: Record<string, string> = {
  x000: 'utf-32le',
  '000x': 'utf-32be',
  x0x0: 'utf-16le',
  '0x0x': 'utf-16be',
};

/** Labels that stand for a superset in practice, as they do in browsers. */
const SUPERSETS: [label: RegExp, encoding: string][] = [
  [/^(iso[-_]?8859[-_]?1|latin[-_]?1|cp[-_]?1252|ansi)$/, 'windows-1252'],
  [/^(utf[-_]?8|(us-)?ascii)$/, 'utf-8'],
  [/^(gb[-_]?2312|gbk)$/, 'gb18030'],
  [/^iso[-_]?8859[-_]?9$/, 'windows-1254'],
];
/** Text without zero bytes cannot be UTF-16 or UTF-32. The other labels are not text encodings. */
const IMPOSSIBLE = /^(utf-?(16|32)|ucs|unicode|u16|u32)|^(hex|base64|binary)$/;
const SINGLE_BYTE = /^(iso-?8859|windows-?125|cp-?125|latin|koi8|mac)/;
const MAX_UNDECODABLE = 0.02;

/** The Unicode encoding that the first bytes prove, if any. */
export function markedEncoding(bytes: Uint8Array): string | null {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  return marked?.[0] ?? ZERO_PATTERNS[zeros] ?? null;
}

export interface Decoded {
  text: string;
  encoding: string;
  /** The labels that were skipped, because the bytes cannot be in that encoding. */
  refuted: string[];
  /** Whether neither a mark nor a label named the encoding, and it is not UTF-8. */
  guessed: boolean;
}

/** Goes by the byte-order mark, then by each label in turn, then by the bytes themselves. */
export function decodeLabelled(bytes: Buffer, labels: readonly (string | undefined)[]): Decoded {
  const marked = markedEncoding(bytes);
  const valid = isUtf8(bytes);
  if (marked !== null && (marked !== 'utf-8' || valid)) {
    return { text: iconv.decode(bytes, marked), encoding: marked, refuted: [], guessed: false };
  }
  const body = marked === null ? bytes : bytes.subarray(3);
  const refuted: string[] = [];
  for (const label of labels.filter((each) => each !== undefined)) {
    const name = label.trim().toLowerCase();
    const encoding = SUPERSETS.find(([pattern]) => pattern.test(name))?.[1] ?? name;
    const text = tryDecoding(body, encoding, valid);
    if (text !== null) return { text, encoding, refuted, guessed: false };
    refuted.push(label);
  }
  if (valid) return { text: body.toString(), encoding: 'utf-8', refuted, guessed: false };
  const encoding = sniffEncoding(body);
  const text = encoding === 'utf-8' ? decodeMixed(body) : iconv.decode(body, encoding);
  return { text, encoding, refuted, guessed: true };
}

/** Reads a text file however an editor saved it. */
export function decodeText(bytes: Buffer): string {
  return decodeLabelled(bytes, []).text;
}

export function charsetOf(contentType: string | null | undefined): string | undefined {
  return /;\s*charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType ?? '')?.[1];
}

function tryDecoding(bytes: Buffer, encoding: string, validUtf8: boolean): string | null {
  if (encoding === 'utf-8') return validUtf8 ? bytes.toString() : null;
  if (IMPOSSIBLE.test(encoding)) return null;
  // Text in a one-byte code page is all but never valid UTF-8 as well.
  if (validUtf8 && SINGLE_BYTE.test(encoding) && !isAscii(bytes)) return null;
  try {
    const text = iconv.encodingExists(encoding)
      ? iconv.decode(bytes, encoding)
      : new TextDecoder(encoding).decode(bytes);
    if (SINGLE_BYTE.test(encoding) || !text.includes('\uFFFD')) return text;
    if (validUtf8) return null;
    const beyondAscii = text.replace(/[\0-\x7f]+/g, '');
    const undecodable = beyondAscii.length - beyondAscii.replaceAll('\uFFFD', '').length;
    return undecodable <= Math.max(1, beyondAscii.length * MAX_UNDECODABLE) ? text : null;
  } catch {
    return null;
  }
}

/** UTF-8 into which some Windows-1252 was pasted. */
function decodeMixed(bytes: Buffer): string {
  const repaired = bytes
    .toString('latin1')
    .replace(STRAY_BYTES, (match, stray?: string) =>
      stray === undefined
        ? match
        : Buffer.from(iconv.decode(Buffer.from(stray, 'latin1'), 'windows-1252')).toString(
            'latin1',
          ),
    );
  return Buffer.from(repaired, 'latin1').toString();
}
