import { analyse } from 'chardet';
import iconv from 'iconv-lite';

/** Matches each UTF-8 sequence in bytes read as Latin-1, and captures each byte outside one. */
export const STRAY_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x80-\xff])/g;

const SAMPLE_BYTES = 64_000;
/** Western text has its accents one or two at a time; other scripts fill whole words with them. */
const LONG_RUN = /(?:[\x80-\xff][\x40-\x7e]?){3,}/g;
const OTHER_SCRIPTS = /^(Shift_JIS|EUC-|Big5|GB18030|KOI8|windows-(125[1356]|874)|ISO-8859-[5-8])/;

/** The likeliest encoding of bytes that are not valid UTF-8. That may be UTF-8 with stray bytes. */
export function sniffEncoding(bytes: Buffer): string {
  const sample = textSample(bytes);
  let sequences = 0;
  let strays = 0;
  for (const [, stray] of sample.matchAll(STRAY_BYTES)) {
    if (stray === undefined) sequences += 1;
    else strays += 1;
  }
  if (sequences >= strays) return 'utf-8';
  const high = (text: string): number => text.replace(/[^\x80-\xff]+/g, '').length;
  const inRuns = high((sample.match(LONG_RUN) ?? []).join(''));
  if (inRuns * 2 < high(sample)) return sequences > strays / 10 ? 'utf-8' : 'windows-1252';
  const words = Buffer.from(sample.replace(/(?<![\x80-\xff])[\x21-\x7e]{3,}/g, ''), 'latin1');
  const fits = (name: string): boolean =>
    OTHER_SCRIPTS.test(name) &&
    iconv.encodingExists(name) &&
    !/\uFFFD[^]/.test(iconv.decode(words, name));
  return (
    analyse(words)
      .find(({ name }) => fits(name))
      ?.name.toLowerCase() ?? 'windows-1252'
  );
}

/** The stretches between markup that have anything but ASCII in them. */
function textSample(bytes: Buffer): string {
  let sample = '';
  for (const [stretch] of bytes.toString('latin1').matchAll(/[\x80-\xff][^<>"\n]{0,400}/g)) {
    sample += `${stretch} `;
    if (sample.length > SAMPLE_BYTES) break;
  }
  return sample;
}
