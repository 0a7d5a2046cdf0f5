import anyAscii from 'any-ascii';

const FOLDABLE = /[\p{Script=Latin}\p{P}\p{Zs}×−´]/u;
// Spanish opening marks have no ASCII form: "!Hola!" would look like a typo.
const OPENING_MARKS = /[¡¿]/;

/** Folds Latin letters and punctuation to ASCII, and drops everything else. */
export function foldToAscii(text: string): string {
  return text.normalize('NFC').replace(/[^\0-\x7f]/gu, (character) => {
    if (/\p{Pd}/u.test(character)) return '-';
    if (/[«»]/.test(character)) return '"';
    if (OPENING_MARKS.test(character)) return '';
    if (FOLDABLE.test(character)) return anyAscii(character);
    // Full-width and raised digits are the same digits in another shape.
    return /\p{N}/u.test(character)
      ? character
          .normalize('NFKC')
          .replace('⁄', '-')
          .replace(/[^\d-]/g, '')
      : '';
  });
}

/** Spells other scripts in Latin letters. Symbols and Latin letters are left to `foldToAscii`. */
export function transliterate(text: string): string {
  return text
    .normalize('NFC')
    .replace(/(?:(?!\p{Script=Latin})\p{L}\p{M}*)+/gu, (word) => anyAscii(word));
}
