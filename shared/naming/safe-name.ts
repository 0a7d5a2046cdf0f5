/** FAT, exFAT and NTFS allow 255 characters in a name; other file systems allow 255 bytes. */
export const MAX_NAME_BYTES = 255;

const RESERVED = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)/i;
// Controls, halves of surrogate pairs, the byte-order mark, non-characters and bidi overrides.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\uFEFF\uFFFE\uFFFF\u202A-\u202E\u2066-\u2069]/gu;

const encoder = new TextEncoder();
let segmenter: Intl.Segmenter | undefined;

export function byteLength(text: string): number {
  return /[^ -~]/.test(text) ? encoder.encode(text).length : text.length;
}

/** What a reader sees as characters: a flag or an accented letter is one. */
export function characters(text: string): string[] {
  segmenter ??= new Intl.Segmenter('en');
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Two names or paths with the same key cannot both exist on FAT, exFAT, Windows or macOS. */
export function collisionKey(name: string): string {
  if (/^[ -~]*$/.test(name)) return name.toUpperCase();
  return name.normalize('NFC').toLowerCase().toUpperCase();
}

export function replaceForbidden(text: string): string {
  if (!/[^\w .,&()'!-]| {2}/.test(text)) return text;
  return text
    .replace(/[\t-\r]/g, ' ')
    .replace(UNPRINTABLE, '')
    .replace(/[?*]/g, '')
    .replace(/:\s/g, ' - ')
    .replace(/[:/\\|]/g, '-')
    .replaceAll('"', "'")
    .replaceAll('<', '(')
    .replaceAll('>', ')')
    .replace(/\s+/g, ' ')
    .normalize('NFC');
}

export function trimEnds(text: string): string {
  let end = text.length;
  while (end > 0 && '. '.includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end).replace(/^[. ]+/, '');
}

/**
 * Makes a name that is valid on FAT, exFAT and Windows. The stem is shortened to fit; `tail`, a
 * suffix and extension that are valid already, is kept whole.
 */
export function safeName(stem: string, tail = '', maxBytes = MAX_NAME_BYTES): string {
  const room = Math.min(maxBytes, MAX_NAME_BYTES) - byteLength(tail);
  const fit = (text: string): string => trimEnds(truncate(text, room)) || '_';
  const fitted = fit(trimEnds(replaceForbidden(stem)));
  return (RESERVED.test(fitted + tail) ? fit(`_${fitted}`) : fitted) + tail;
}

/** The suffix that tells apart episodes of the same name. The first attempt has none. */
export function collisionSuffix(id: string, attempt: number): string {
  if (attempt === 0) return '';
  return attempt === 1 ? `-${id.slice(-6)}` : `-${id.slice(-6)}-${attempt}`;
}

function truncate(text: string, maxBytes: number): string {
  if (byteLength(text) <= maxBytes) return text;
  let kept = '';
  let used = 0;
  // No more code units than bytes can fit; two more show whether the last character is whole.
  for (const character of characters(text.slice(0, Math.max(maxBytes, 0) + 2))) {
    used += byteLength(character);
    if (used > maxBytes) break;
    kept += character;
  }
  return kept;
}
