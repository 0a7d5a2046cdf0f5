import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { AppError, type ErrorCode } from '#shared/errors.ts';
import { decodeText, markedEncoding } from './decode.ts';

// A settings file has too few words for statistics, which is how feeds are told apart. Instead
// each code page is tried, and counts if the result could be words of a language that uses it.

interface CodePage {
  name: string;
  /** The languages for which Windows saves "ANSI" text in it. */
  locales: RegExp;
  isPlausible: (words: string[]) => boolean;
  /** Nearly any bytes make words of its script. */
  isLenient?: true;
}

/** Where French and Portuguese have no ë and õ, these are Lithuanian ė and Hungarian ő. */
const MISPLACED = /[^aeiou]ë|^õ$|[a-z]õ(?!e)/i;

/** For each language, its letters beyond ASCII. */
const latin =
  (...alphabets: string[]): CodePage['isPlausible'] =>
  (words) => {
    const letters = words.join('').replace(/[a-z]/gi, '').replaceAll('İ', 'ı').toLowerCase();
    return (
      words.every((word) => (/[a-z]/i.test(word) || word.length === 1) && !MISPLACED.test(word)) &&
      alphabets.some((alphabet) => Array.from(letters).every((each) => alphabet.includes(each)))
    );
  };

/** Another script's letters do not share a word with ASCII, and a capital comes first. */
const script =
  (letters: RegExp): CodePage['isPlausible'] =>
  (words) =>
    words.every((word) => letters.test(word) && !/\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}/u.test(word));

/** `common` matches the two bytes, in hex, of the characters in everyday use. */
const doubleByte = (name: string, locales: RegExp, common: RegExp): CodePage => ({
  name,
  locales,
  isPlausible: (words) =>
    words.every(
      (word) =>
        // An accent and the letter after it look like one such character, next to ASCII letters.
        (word.length === 1 || !/^[a-z]*[^a-z][a-z]*$/i.test(word)) &&
        Array.from(word.replace(/[a-z]/gi, '')).every((each) =>
          common.test(iconv.encode(each, name).toString('hex')),
        ),
    ),
});

const DOUBLE_BYTE = [
  doubleByte('gbk', /^zh\b(?!.*(Hant|TW|HK|MO))/, /^(a[13]|[bc].|d[0-7])[a-f].$/),
  doubleByte('big5', /^zh\b.*(Hant|TW|HK|MO)/, /^(a[14-9a-f]|b.|c[0-6])..$/),
  doubleByte('cp949', /^ko\b/, /^(a[13]|b.|c[0-8])[a-f].$/),
  doubleByte('shift_jis', /^ja\b/, /^(8[1-389a-f]|9[0-8])..$/),
];

const CODE_PAGES: CodePage[] = [
  {
    name: 'windows-1252',
    locales: /^(en|fr|de|es|it|pt|nl|da|sv|n[bno]|fi|is|ca)\b/,
    isPlausible: latin(
      'àâæçéèêëîïôœùûü',
      'äöüßé',
      'áéíñóúü¡¿ºª',
      'àèéìòù',
      'áâãàçéêíóôõúºª',
      'åäöæøé',
    ),
  },
  {
    name: 'windows-1250',
    locales: /^(cs|sk|pl|hu|ro|hr|sl|bs|sq)\b/,
    isPlausible: latin(
      'áčďéěíňóřšťúůýž',
      'áäčďéíĺľňóôŕšťúýž',
      'ąćęłńóśźż',
      'áéíóöőúüű',
      'ăâîşţ',
      'čćđšž',
    ),
  },
  { name: 'windows-1254', locales: /^(tr|az)\b/, isPlausible: latin('çğıöşüâîû') },
  {
    name: 'windows-1257',
    locales: /^(lt|lv|et)\b/,
    isPlausible: latin('ąčęėįšųūž', 'āčēģīķļņšūž', 'äöõüšž'),
  },
  {
    name: 'windows-1251',
    locales: /^(ru|uk|be|bg|sr|mk)\b/,
    isLenient: true,
    isPlausible: script(/^[а-яёіїєґўђјљњћџ]+$/i),
  },
  {
    name: 'windows-1253',
    locales: /^el\b/,
    isLenient: true,
    isPlausible: script(/^\p{sc=Greek}+$/u),
  },
  { name: 'windows-1255', locales: /^he\b/, isLenient: true, isPlausible: script(/^[א-ת]+$/) },
  {
    name: 'windows-1256',
    locales: /^(ar|fa|ur)\b/,
    isLenient: true,
    isPlausible: script(/^\p{sc=Arabic}+$/u),
  },
  { name: 'windows-874', locales: /^th\b/, isLenient: true, isPlausible: script(/^[ก-๎]+$/) },
  ...DOUBLE_BYTE,
];

const PUNCTUATION = /[\u00a0‘’‚“”„«»–—…•·€£°©®™№×]/g;
const TWO_BYTE_WORD = /^[\u0080-\u07ff]{2,}$/;
const ONE_SCRIPT = ['Latin', 'Greek', 'Cyrillic', 'Armenian', 'Hebrew', 'Arabic', 'Thaana'].map(
  (name) => new RegExp(String.raw`^[\p{sc=${name}}\p{sc=Inherited}\p{P}\p{S}ʻʼ]+$`, 'u'),
);

interface Options {
  subject: string;
  code: ErrorCode;
  /** Given by the user. A byte-order mark overrules it. */
  encoding?: string;
  locale?: string;
}

/** Reads a short file that a person has saved. Where its encoding is unclear, the error says so. */
export function decodeSettings(
  bytes: Buffer,
  options: Options,
): { text: string; warning: string | null } {
  const { subject, code, encoding } = options;
  const marked = markedEncoding(bytes);
  if (marked !== null && (marked !== 'utf-8' || isUtf8(bytes)))
    return { text: decodeText(bytes), warning: null };
  if (encoding !== undefined) return { text: decodeAs(bytes, encoding, options), warning: null };
  if (isUtf8(bytes)) return { text: bytes.toString(), warning: null };

  const readings = readingsOf(bytes, CODE_PAGES);
  const distinct = readings.filter(
    ({ text }, at) => readings.findIndex((each) => each.text === text) === at,
  );
  const locale = options.locale ?? Intl.DateTimeFormat().resolvedOptions().locale;
  const chosen =
    distinct.length === 1 && !distinct[0]?.isLenient
      ? distinct[0]
      : readings.find(({ locales }) => locales.test(locale));
  if (chosen) {
    const warning = `${subject} is not UTF-8, and was read as ${chosen.name}. If ${chosen.sample} is wrong, save the file as UTF-8 and try again.`;
    return { text: chosen.text, warning };
  }
  const line =
    bytes
      .toString('latin1')
      .split(/\r\n|\r|\n/)
      .findIndex((each) => /[\x80-\xff]/.test(each)) + 1;
  const guesses = distinct.map(({ name, sample }) => `${sample} in ${name}`).join(', or ');
  throw new AppError(
    code,
    `${subject} is not UTF-8, and its encoding cannot be told from line ${line}${guesses && `, which may be ${guesses}`}. Save the file as UTF-8.`,
  );
}

function decodeAs(bytes: Buffer, encoding: string, { subject, code }: Options): string {
  const unknown = `"${encoding}" is not a known encoding. Examples: gbk, cp949, windows-1251.`;
  if (!iconv.encodingExists(encoding)) throw new AppError('invalid-input', unknown);
  const text = iconv.decode(bytes, encoding);
  if (text.includes('\uFFFD'))
    throw new AppError(code, `${subject} is not in the encoding ${encoding}.`);
  return text;
}

/** The words that are not plain ASCII. */
function wordsOf(text: string): string[] {
  const words = text.replace(PUNCTUATION, ' ').match(/[a-zA-Z\u0080-\uffff]+/g) ?? [];
  return words.filter((word) => /\P{ASCII}/u.test(word));
}

/** A word or two of Chinese or Korean can happen to be valid UTF-8, which then reads as nonsense. */
export function refuseAccidentalUtf8(bytes: Buffer, { subject, code }: Options): void {
  if (markedEncoding(bytes) !== null || !isUtf8(bytes)) return;
  const words = wordsOf(bytes.toString()).map((word) => word.replace(/^[a-z]+|[a-z]+$/gi, ''));
  const isNonsense =
    words.every((word) => TWO_BYTE_WORD.test(word)) &&
    words.some((word) => !ONE_SCRIPT.some((each) => each.test(word)));
  const other = isNonsense && readingsOf(bytes, DOUBLE_BYTE)[0];
  if (!other) return;
  throw new AppError(
    code,
    `The encoding of ${subject} is unclear: it may say ${other.sample} in ${other.name}. Save the file as UTF-8 with a byte-order mark (BOM).`,
  );
}

function readingsOf(
  bytes: Buffer,
  pages: CodePage[],
): (CodePage & { text: string; sample: string })[] {
  return pages.flatMap((page) => {
    const text = iconv.decode(bytes, page.name);
    const fits = !text.includes('\uFFFD') && page.isPlausible(wordsOf(text));
    return fits ? { ...page, text, sample: firstForeign(text) } : [];
  });
}

function firstForeign(text: string): string {
  const at = text.search(/\P{ASCII}/u);
  const before = /[^"\n]*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0] ?? '';
  return `"${before}${/^[^"\r\n]*/.exec(text.slice(at, at + 20))?.[0] ?? ''}"`;
}
