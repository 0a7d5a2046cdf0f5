import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { getFileNameLowLevel, type Entry } from 'yauzl';
import { sniffEncoding } from '../../../platform/text/sniff.ts';

const UTF8_FLAG = 0x800;
const MADE_ON_UNIX = 3;
const KANA = /[\u3041-\u30fc]{2}/;
const CYRILLIC_WORD = /^(?:[А-ЯЁ]+|[А-ЯЁ]?[а-яё]+|№)$/;

/** The name, if the archive gives it in Unicode. macOS writes UTF-8 without saying so. */
function unicodeName({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string | null {
  const name = getFileNameLowLevel(UTF8_FLAG, fileNameRaw, extraFields, true);
  const isFromExtraField = name !== fileNameRaw.toString();
  return isFromExtraField || generalPurposeBitFlag & UTF8_FLAG || isUtf8(fileNameRaw) ? name : null;
}

/** An archive does not name its code page, so all of its names together have to show it. */
function guessCodePage(entries: Entry[]): string {
  const bytes = Buffer.concat(entries.flatMap((entry) => [entry.fileNameRaw, Buffer.from('\n')]));
  const japanese = iconv.decode(bytes, 'shift_jis');
  if (KANA.test(japanese) && !japanese.includes('\uFFFD')) return 'shift_jis';
  const words = iconv.decode(bytes, 'cp866').match(/[^\0-\x7f]+/g) ?? [];
  if (words.some(({ length }) => length > 2) && words.every((word) => CYRILLIC_WORD.test(word)))
    return 'cp866';
  const sniffed = sniffEncoding(bytes);
  if (sniffed !== 'windows-1252' && sniffed !== 'utf-8') return sniffed;
  // Windows writes names in its DOS code page.
  return entries.every((entry) => entry.versionMadeBy >> 8 === MADE_ON_UNIX) ? 'cp1252' : 'cp850';
}

/** Returns a function that reads an entry's name, with `/` between its parts. */
export function nameReader(entries: Entry[]): (entry: Entry) => string {
  const codePage = guessCodePage(entries.filter((entry) => unicodeName(entry) === null));
  // After decoding, since a backslash's byte may be half of a Japanese character.
  return (entry) =>
    (unicodeName(entry) ?? iconv.decode(entry.fileNameRaw, codePage)).replaceAll('\\', '/');
}
