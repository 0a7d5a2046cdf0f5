import { afterString } from './frame.ts';

const UTF16 = 1;
const UTF16_BIG_ENDIAN = 2;
const UTF8 = 3;

/**
 * A count of plain bytes, a terminated Latin-1 or encoded string, or what runs to the frame's end:
 * encoded values, or pairs of a string and a time. Whatever follows the last field is plain bytes.
 */
type Field = number | 'latin1' | 'string' | 'values' | 'timed';

/** What follows the encoding byte. Other text frames hold just values. */
const LAYOUTS: Record<string, Field[]> = {
  APIC: ['latin1', 1, 'string'],
  COMM: [3, 'string', 'values'],
  COMR: ['latin1', 8, 'latin1', 1, 'string', 'string'],
  GEOB: ['latin1', 'string', 'string'],
  OWNE: ['latin1', 8, 'values'],
  SYLT: [5, 'string', 'timed'],
  TXXX: ['string', 'values'],
  USER: [3, 'values'],
  USLT: [3, 'string', 'values'],
  WXXX: ['string'],
};
const TEXT_FRAME = /^(T...|WFED|GRP1|MVNM|MVIN)$/;

/** Version 2.3 knows neither UTF-8 nor UTF-16 without a byte-order mark. */
export function withOlderEncoding(id: string, body: Buffer): Buffer {
  const [encoding] = body;
  const layout = LAYOUTS[id] ?? (TEXT_FRAME.test(id) ? (['values'] as const) : null);
  if (!layout || (encoding !== UTF8 && encoding !== UTF16_BIG_ENDIAN)) return body;
  const decoder = new TextDecoder(encoding === UTF8 ? 'utf-8' : 'utf-16be');
  const unit = encoding === UTF8 ? 1 : 2;
  const parts: Buffer[] = [Buffer.from([UTF16])];
  let at = 1;
  const takeUpTo = (end: number): Buffer => body.subarray(at, (at = end));
  const put = (text: string): void => void parts.push(Buffer.from(`\uFEFF${text}`, 'utf16le'));

  function convert(field: Field): void {
    if (typeof field === 'number') parts.push(takeUpTo(at + field));
    if (field === 'latin1') parts.push(takeUpTo(afterString(body, at)));
    if (field === 'string') {
      let end = at;
      while (body.subarray(end, end + unit).some((byte) => byte !== 0)) end += unit;
      put(`${decoder.decode(takeUpTo(end))}\0`);
      at += unit;
    }
    if (field === 'values') {
      put(decoder.decode(takeUpTo(body.length)).split('\0').filter(Boolean).join('/'));
    }
    while (field === 'timed' && at < body.length) (['string', 4] as const).forEach(convert);
  }

  layout.forEach(convert);
  return Buffer.concat([...parts, body.subarray(at)]);
}
