import anyAscii from 'any-ascii';
import { MAX_SPOKEN_LENGTH, plainWords } from '#shared/naming/spoken-template.ts';

const PART_WORDS: Partial<Record<string, string>> = {
  ar: 'الجزء $1 من $2',
  ca: 'Part $1 de $2',
  cs: 'Část $1 z $2',
  da: 'Del $1 af $2',
  de: 'Teil $1 von $2',
  el: 'Μέρος $1 από $2',
  en: 'Part $1 of $2',
  es: 'Parte $1 de $2',
  fi: 'Osa $1 kautta $2',
  fr: 'Partie $1 sur $2',
  he: 'חלק $1 מתוך $2',
  hi: '$2 में से भाग $1',
  id: 'Bagian $1 dari $2',
  it: 'Parte $1 di $2',
  ja: 'パート $2 の $1',
  ko: '$2부 중 $1부',
  nb: 'Del $1 av $2',
  nl: 'Deel $1 van $2',
  pl: 'Część $1 z $2',
  pt: 'Parte $1 de $2',
  ro: 'Partea $1 din $2',
  ru: 'Часть $1 из $2',
  sv: 'Del $1 av $2',
  tr: 'Bölüm $1, toplam $2',
  uk: 'Частина $1 з $2',
  zh: '第$1部分，共$2部分',
};

/** The scripts that are several to Unicode, or have another name there. */
const SCRIPTS: Partial<Record<string, string[]>> = {
  Hans: ['Han'],
  Hant: ['Han'],
  Jpan: ['Han', 'Hira', 'Kana'],
  Kore: ['Han', 'Hang'],
};

/** The text in a voice's language: parts and dates in its words, and other scripts in Latin letters. */
export function wordingFor(text: string, locale: Intl.Locale, unreadable?: string): string {
  const { script = 'Latn' } = locale.maximize();
  const readable = ['Latn', 'Zyyy', ...(SCRIPTS[script] ?? [script])]
    .filter((each) => each !== unreadable)
    .map((each) => String.raw`\p{scx=${each}}`);
  const foreign = new RegExp(String.raw`(?:(?![${readable.join('')}])\p{L}\p{M}*)+`, 'gu');
  const worded = plainWords(text, MAX_SPOKEN_LENGTH)
    .replace(/\bPart (\d+) of (\d+)\b/g, PART_WORDS[locale.language] ?? '$1 / $2')
    .replace(/\b\d{4}-\d\d-\d\d\b/g, (date) => spokenDate(date, locale))
    .replace(foreign, (word) => ` ${inLatinLetters(word)} `);
  return plainWords(worded, Infinity);
}

/** The bundled voice reads only ASCII. */
export function asciiWording(text: string): string {
  const worded = wordingFor(text, new Intl.Locale('en-US'));
  return plainWords(anyAscii(worded), Infinity) || 'Next episode.';
}

/** Chinese comes out as "XinWen", which a voice would spell. */
const inLatinLetters = (word: string): string =>
  anyAscii(word).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');

function spokenDate(text: string, locale: Intl.Locale): string {
  const date = new Date(text);
  if (Number.isNaN(date.getTime()) || !date.toISOString().startsWith(text)) return text;
  return date.toLocaleDateString(locale, { dateStyle: 'long', timeZone: 'UTC' });
}
