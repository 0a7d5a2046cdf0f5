import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Where the zero bytes fall when a text starts with ASCII, as JSON and XML do. */
const ZERO_PATTERNS: Record<string, string> = {
  x000: 'utf-32le',
  '000x': 'utf-32be',
  x0x0: 'utf-16le',
  '0x0x': 'utf-16be',
};

/** The Unicode encoding that the first bytes prove, if any. */
export function markedEncoding(bytes: Uint8Array): string | null {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  return marked?.[0] ?? ZERO_PATTERNS[zeros] ?? null;
}

/** Reads a text file however an editor saved it. */
export function decodeText(bytes: Buffer): string {
  return iconv.decode(bytes, markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252'));
}
