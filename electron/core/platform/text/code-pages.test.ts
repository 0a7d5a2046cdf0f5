import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeSettings, refuseAccidentalUtf8 } from './code-pages.ts';

const OPTIONS = { subject: 'a.json', code: 'invalid-profile', locale: 'en-US' } as const;
const json = (name: string) => `{\n  "name": "${name}",\n  "filename_template": "{title}"\n}`;

const NAMES = [
  ['gbk', 'zh-CN', '我的播放器', '播放器', '车载', 'MP3播放器'],
  ['cp949', 'ko-KR', '내 플레이어', '자동차', '팟캐스트'],
  ['shift_jis', 'ja-JP', 'マイプレーヤー', '車の音楽', 'ポッドキャスト表示'],
  ['big5', 'zh-TW', '我的播放器', '車用音響'],
  ['windows-1250', 'cs-CZ', 'Přehrávač', 'Słuchawki', 'Lejátszó autóhoz ő'],
  ['windows-1251', 'ru-RU', 'Мой плеер', 'Машина'],
  ['windows-1252', 'de-DE', 'Größe', 'Crème brûlée', 'Lecteur à piles – été', 'Niño', 'Bjørns'],
  ['windows-1253', 'el-GR', 'Αυτοκίνητο'],
  ['windows-1254', 'tr-TR', 'Kulaklık', 'Müzik çalar ğ'],
  ['windows-1255', 'he-IL', 'נגן שלי'],
  ['windows-1256', 'ar-EG', 'مشغل'],
  ['windows-1257', 'lt-LT', 'Ausinės'],
].flatMap(([encoding, locale, ...names]) => names.map((name) => [name, encoding, locale]));

test.each(NAMES)(
  '%s in %s is read on a computer set to %s, and never garbled elsewhere',
  (name, encoding, locale) => {
    const bytes = iconv.encode(json(name), encoding);
    expect(decodeSettings(bytes, { ...OPTIONS, locale })).toEqual({
      text: json(name),
      warning: expect.stringContaining(`"${name}"`),
    });
    let outcome: string;
    try {
      outcome = decodeSettings(bytes, OPTIONS).text;
    } catch (error) {
      outcome = error.message;
      expect(outcome).toMatch(/not UTF-8.*line 2.*Save the file as UTF-8/);
      expect(encoding).not.toBe('windows-1252');
    }
    expect(outcome).toContain(`"${name}"`);
  },
);

test.each([...NAMES.map(([name]) => name), 'мʼяч', 'Łódź'])(
  '%s in UTF-8 is taken as it is',
  (name) => {
    const bytes = Buffer.from(json(name));
    refuseAccidentalUtf8(bytes, OPTIONS);
    expect(decodeSettings(bytes, OPTIONS)).toEqual({ text: json(name), warning: null });
  },
);

test.each([
  ['klingon', 'not a known encoding'],
  ['utf-8', 'not in the encoding utf-8'],
])('the encoding %s is refused for Korean text', (encoding, message) => {
  const bytes = iconv.encode(json('자동차'), 'cp949');
  expect(() => decodeSettings(bytes, { ...OPTIONS, encoding })).toThrow(message);
});
