import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { AppError } from '#shared/errors.ts';
import { item, read, rss } from '#testing/feeds.ts';
import { seeded } from '#testing/properties.ts';

const CLEAN = `<?xml version="1.0"?>\n${rss(`\n<title>Tides</title>\n${['One', 'Two'].map((title) => item(title, `<guid>${title}</guid><description><![CDATA[<p>Notes</p>]]></description>`)).join('\n')}\n`)}`;
const outline = (feed) => [
  feed.title,
  ...feed.items.map((each) => `${each.title} ${each.guid} ${each.enclosures[0]?.url}`),
];

describe('recovery', () => {
  test.each([
    ['junk-before-xml', 1, (xml) => `<br /><b>Warning</b>: no such key\n${xml}`],
    ['junk-before-xml', 1, (xml) => `\n${xml}`],
    ['junk-after-xml', 6, (xml) => `${xml}<script>stats()</script>`],
    ['control-character', 4, (xml) => xml.replace('One', 'O\0\x08ne')],
    ['bare-ampersand', 4, (xml) => xml.replace('<guid>', '<author>A & B</author><guid>')],
    ['undefined-entity', 4, (xml) => xml.replace('<guid>', '<author>A&nbsp;B</author><guid>')],
    ['bare-angle-bracket', 4, (xml) => xml.replace('<guid>', '<author>1 < 2 <3</author><guid>')],
    ['malformed-tag', 4, (xml) => xml.replace('length="5000" type', 'length=5000 async type')],
    ['malformed-tag', 4, (xml) => xml.replace('" length', '"length')],
    ['malformed-tag', 4, (xml) => xml.replace('<enclosure', '<enclosure title="The "best" one"')],
    ['mismatched-tag', 4, (xml) => xml.replace('One</title>', 'One</titel>')],
    ['mismatched-tag', 4, (xml) => xml.replace('One</title>', 'One</Title>')],
    ['mismatched-tag', 4, (xml) => xml.replace('</guid>', '')],
    ['mismatched-tag', 4, (xml) => xml.replace('</item>', '')],
    ['mismatched-tag', 4, (xml) => xml.replace('</item>', '</p></item>')],
    [
      'mismatched-tag',
      3,
      (xml) => xml.replace('<title>', '<itunes:image href="https://example.org/c.jpg"><title>'),
    ],
    ['mismatched-tag', 4, (xml) => xml.replace(/<!\[CDATA.*?\]\]>/, '<p>a<br>b'.repeat(300))],
    ['unclosed-section', 4, (xml) => xml.replace(']]>', '')],
    ['unclosed-section', 4, (xml) => xml.replace('Notes</p>]]>', ']]><!-- oops')],
    ['cut-off', 5, (xml) => xml.slice(0, xml.lastIndexOf('</item>') + 3)],
  ])('%s on line %i loses nothing (%#)', (code, line, damage) => {
    const feed = read(damage(CLEAN));
    expect(outline(feed)).toEqual(outline(read(CLEAN)));
    expect(feed.diagnostics[0]).toMatchObject({ code, line, severity: 'error' });
  });

  test('a valid feed has nothing to report', () => {
    const prolog = '<?xml-stylesheet href="a.xsl"?><!-- <rss> --><!DOCTYPE rss SYSTEM "a.dtd">';
    expect(read(`${CLEAN.replace('\n', prolog)}<!-- 3 ms -->\n`).codes).toEqual([]);
  });

  test('entities are expanded once, and a bare & in a URL stays', () => {
    const feed = read(
      rss(
        '<title>&eacute;&#233;&#xe9;&#146; &amp;lt; &nope;<![CDATA[&amp;]]></title><link>https://example.org/?a=1&copy=2</link>',
      ),
    );
    expect(feed).toMatchObject({
      title: 'ééé’ &lt; &nope;&amp;',
      link: 'https://example.org/?a=1&copy=2',
    });
  });

  test('a value that is cut off by the end of the document is dropped', () => {
    expect(read(CLEAN.slice(0, CLEAN.lastIndexOf('wo</guid>'))).items).toMatchObject([
      { guid: 'One' },
      { title: 'Two', guid: null },
    ]);
  });

  test('names that mean something to JavaScript do no harm', () => {
    const feed = read(
      rss(
        '<__proto__ __proto__="a"><polluted>1</polluted></__proto__><constructor/><toString>a</toString><title>Tides</title>',
      ),
    );
    expect([feed.title, {}.polluted]).toEqual(['Tides', undefined]);
  });
});

describe('encodings', () => {
  const TEXTS = {
    western: 'Café “über” Straße – €5',
    russian: 'Приливы и отливы: еженедельная передача о море и его обитателях',
    japanese: '潮だまりの生き物についての毎週のポッドキャストです。今回はカニのお話をします。',
    chinese: '这是一个关于潮汐和海洋生物的每周播客节目，我们今天来说一说螃蟹的故事。',
    traditional: '這是一個關於潮汐和海洋生物的每週節目，我們今天來說一說螃蟹的故事。',
    korean: '이것은 바다와 생물에 대한 주간 방송입니다. 오늘은 게에 대해 이야기합니다.',
  };
  const saved = (text, encoding, declared?) =>
    iconv.encode(
      `<?xml version="1.0"${declared ? ` encoding="${declared}"` : ''}?>${rss(`<title>${text}</title>`)}`,
      encoding,
    );

  test.each([
    ['western', 'windows-1252'],
    ['western', 'utf-16le'],
    ['western', 'utf-16be'],
    ['western', 'utf-32le'],
    ['russian', 'windows-1251'],
    ['russian', 'koi8-r'],
    ['japanese', 'shift_jis'],
    ['japanese', 'euc-jp'],
    ['chinese', 'gb2312'],
    ['traditional', 'big5'],
    ['korean', 'euc-kr'],
  ])('%s text in %s reads when declared, undeclared or called UTF-8', (language, encoding) => {
    const text = TEXTS[language];
    for (const declared of [encoding, undefined, 'UTF-8'])
      expect(read(saved(text, encoding, declared)).title).toBe(text);
  });

  test("the byte-order mark overrides the server's charset, which overrides the declaration", () => {
    const contentType = 'text/xml; charset="windows-1251"';
    expect(read(saved(TEXTS.russian, 'windows-1251', 'koi8-r'), { contentType }).title).toBe(
      TEXTS.russian,
    );
    expect(read(`\uFEFF${saved(TEXTS.russian, 'utf-8', 'koi8-r')}`, { contentType }).title).toBe(
      TEXTS.russian,
    );
  });

  test.each([
    ['Latin-1 is Windows-1252', saved(TEXTS.western, 'windows-1252', 'ISO-8859-1')],
    ['UTF-8 called Latin-1', saved(TEXTS.western, 'utf-8', 'ISO-8859-1')],
    ['UTF-8 called UTF-16', saved(TEXTS.western, 'utf-8', 'UTF-16')],
    [
      'UTF-8 with one stray byte',
      Buffer.from(
        saved(TEXTS.western, 'utf-8').toString('latin1').replace('\xc3\xa9', '\xe9'),
        'latin1',
      ),
    ],
    [
      'Windows-1252 that was converted as Latin-1',
      Buffer.from(saved(TEXTS.western, 'windows-1252').toString('latin1')),
    ],
    ['compressed without a word', gzipSync(saved(TEXTS.western, 'utf-8'))],
  ])('%s', (_name, bytes) => expect(read(bytes).title).toBe(TEXTS.western));

  test.each(['\r\n', '\r'])('the line end %j changes nothing', (end) => {
    expect(read(CLEAN.replaceAll('\n', end))).toEqual(read(CLEAN));
  });
});

describe('limits', () => {
  const nested = (depth) =>
    rss(`<title>Tides</title>${'<x>'.repeat(depth)}${'</x>'.repeat(depth)}`);

  test('nesting may reach 200', () => {
    expect(read(nested(198)).title).toBe('Tides');
    expect(() => read(nested(199))).toThrow('limit of 200');
  });

  test("a document's own entities work, and another file is never read", () => {
    const feed = read(
      `<!DOCTYPE rss [<!ENTITY name "Tides &amp; co"><!ENTITY file SYSTEM "${import.meta.url}">]>${rss('<title>&name;&file;</title>')}`,
    );
    expect([feed.title, feed.codes]).toEqual(['Tides & co', ['external-entity']]);
  });

  test.each([
    [
      'nested',
      `<!ENTITY a0 "ha">${[1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => `<!ENTITY a${n} "${`&a${n - 1};`.repeat(10)}">`).join('')}`,
      '&a9;',
    ],
    ['repeated', `<!ENTITY a "${'ha'.repeat(25_000)}">`, '&a;'.repeat(50_000)],
    ['circular', '<!ENTITY a "&a;">', '&a;'],
  ])('a %s entity blow-up is refused', (_name, declarations, title) => {
    expect(() => read(`<!DOCTYPE rss [${declarations}]>${rss(`<title>${title}</title>`)}`)).toThrow(
      'entities expand past the limit',
    );
  });

  test('100,000 ordinary entities read', () => {
    expect(
      read(rss(`<description>${'a&amp;&#233;'.repeat(50_000)}</description>`)).description,
    ).toBe('a&é'.repeat(50_000));
  });

  test('more than 100 MB is refused, however small it came', () => {
    expect(() => read(gzipSync(Buffer.alloc(100_000_001, ' '), { level: 1 }))).toThrow(
      'limit of 100 MB',
    );
  });

  // Work that grew with the square of these would never end.
  test.each(['<', '<a ', '<a b="', '<!--', '<![CDATA[', '<?', '</a>', '&', '<p>', '<br>', '\0\n'])(
    '%j over and over is got through',
    (piece) => {
      expect(
        read(`<rss><channel><title>Tides</title><description>${piece.repeat(60_000)}`).title,
      ).toBe('Tides');
    },
  );
});

test('mangled XML is read or refused, and never crashes the parser', () => {
  const pieces = [
    '<',
    '>',
    '/',
    '&',
    '"',
    "'",
    '=',
    ' ',
    '\n',
    '\0',
    '<![CDATA[',
    ']]>',
    '<!--',
    '-->',
    '<?',
    '<!DOCTYPE',
    '<item>',
    '</item>',
    '</channel>',
    '<p>',
    '<br>',
    '<a b=',
    ':',
    'xmlns="x"',
    '&#0;',
    '\ud800',
    '<constructor>',
  ];
  const change = fc.tuple(
    fc.nat(CLEAN.length),
    fc.oneof(fc.nat(3), fc.nat(CLEAN.length)),
    fc.constantFrom('', ...pieces),
  );
  fc.assert(
    fc.property(fc.array(change, { minLength: 1, maxLength: 12 }), (changes) => {
      const xml = changes.reduce(
        (text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length),
        CLEAN,
      );
      try {
        const { items } = read(xml);
        // Were the repair and the parser to disagree about the elements, these would drift apart.
        for (const { line } of items)
          expect(xml.split('\n')[line - 1].replaceAll('\0', '')).toMatch(/<[\w:]*item/i);
      } catch (error) {
        if (!(error instanceof AppError)) throw error;
        expect(error.message).not.toContain('not readable XML');
      }
    }),
    seeded(4000),
  );
});
