import { expect, test } from 'vitest';
import { chooseVoice, enginesOf, type Engine } from './engines.ts';
import { localeOf } from './language.ts';
import { asciiWording, wordingFor } from './wording.ts';

const [say, sapi, espeak] = (['darwin', 'win32', 'linux'] as const).map(
  (platform) => enginesOf(platform)[0]!,
);

function choices(engine: Engine, listing: string, languages: string[]) {
  const voices = engine.parse(listing);
  return languages.map((language) => chooseVoice(voices, localeOf(language)!)?.name);
}

test('say: a real voice of the region is chosen, and the text is in a file', () => {
  const listing = [
    'Albert              en_US    # Hello! My name is Albert.',
    'Amélie              fr_CA    # Bonjour!',
    'Anna                de_DE    # Hallo!',
    'Anna (Premium)      de_DE    # Hallo!',
    'Bad News            en_US    # Hello!',
    'Daniel              en_GB    # Hello!',
    'Eddy (English (US)) en_US    # Hello!',
    'Eddy (Finnish (Finland)) fi_FI    # Moi!',
    'Majed               ar_001   # مرحبًا',
    'Meijia              zh_TW    # 你好',
    'Nora                nb_NO    # Hei!',
    'Samantha            en_US    # Hello!',
    'Tingting            zh_CN    # 你好',
  ].join('\n');
  const expected = {
    ...{ en: 'Samantha', 'EN-gb': 'Daniel', 'en-AU': 'Samantha', de_AT: 'Anna (Premium)' },
    ...{ fr: 'Amélie', fi: 'Eddy (Finnish (Finland))', ar: 'Majed', no: 'Nora' },
    ...{ zh: 'Tingting', 'zh-Hant': 'Meijia', pl: undefined },
  };
  expect(choices(say, listing, Object.keys(expected))).toEqual(Object.values(expected));
  expect(say.speak('Anna (Premium)', '/t/in.txt', '/t/out.wav').flat().join('|')).toBe(
    'say|-v|Anna (Premium)|-f|/t/in.txt|-o|/t/out.wav|--file-format=WAVE|--data-format=LEI16@22050',
  );
});

test('SAPI: names and paths never enter the script', () => {
  const listing = '\uFEFFen-US Microsoft David Desktop\r\nde-DE Microsoft Hedda Desktop\r\n';
  expect(choices(sapi, listing, ['en', 'deu', 'fr'])).toEqual([
    'Microsoft David Desktop',
    'Microsoft Hedda Desktop',
    undefined,
  ]);
  const [program, words, env] = sapi.speak('Hedda', "C:\\O'Neil\\in.txt", 'C:\\$x\\out.wav');
  expect(program).toBe('powershell.exe');
  expect(words).toEqual(sapi.speak('a', 'b', 'c')[1]);
  // Windows would take double quotes out of the command line.
  expect([...words, ...sapi.list[1]].join()).not.toContain('"');
  for (const name of Object.keys(env!)) expect(words.at(-1)).toContain(`$env:${name}`);
  expect(Object.values(env!)).toEqual(['Hedda', "C:\\O'Neil\\in.txt", 'C:\\$x\\out.wav']);
});

test('espeak-ng: further languages and priorities count', () => {
  const listing = `Pty Language       Age/Gender VoiceName          File                 Other Languages
 5  cmn             --/M      Chinese_(Mandarin,_latin_as_English) sit/cmn              (zh-cmn 5)(zh 5)
 5  en-029          --/M      English_(Caribbean) gmw/en-029           (en 10)
 5  en-gb-scotland  --/M      English_(Scotland) gmw/en-GB-scotland   (en 4)
 2  en-gb           --/M      English_(Great_Britain) gmw/en               (en 2)
 2  en-us           --/M      English_(America)  gmw/en-US            (en 3)
 5  es              --/M      Spanish_(Spain)    roa/es
 5  es-419          --/M      Spanish_(Latin_America) roa/es-419           (es-mx 6)(es 6)
 5  yue             --/M      Chinese_(Cantonese) sit/yue              (zh-yue 5)(zh 8)`;
  expect(choices(espeak, listing, ['en', 'en-GB', 'es', 'es-MX', 'zh-CN']).join()).toBe(
    'en-us,en-gb,es,es-419,cmn',
  );
});

test.each([null, '', 'und', 'English', '-v x', '../de', '12'])('%j is no language', (tag) => {
  expect(localeOf(tag)).toBeNull();
});

test.each([
  ['de', 'Vom 2026-05-07. Part 2 of 5.', 'Vom 7. Mai 2026. Teil 2 von 5.'],
  ['en', 'Café, Новости. 2026-02-31', 'Café, Novosti. 2026-02-31'],
  ['ru', 'Новости BBC, 新闻. Part 1 of 2', 'Новости BBC, Xin Wen. Часть 1 из 2'],
  ['ja', '日本のニュース', '日本のニュース'],
  ['et', 'Part 1 of 2', '1 / 2'],
  ['tlh', '[[a]] b', 'a b'],
])('a voice for %s gets words that it can read', (language, text, worded) => {
  expect(wordingFor(text, localeOf(language)!)).toBe(worded);
});

test('the bundled voice gets ASCII', () => {
  expect(asciiWording('Größe: 新闻. Part 2 of 5.')).toBe('Grosse: Xin Wen. Part 2 of 5.');
});
