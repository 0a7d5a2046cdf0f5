import { readFileSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { creditSchema } from '#shared/sampler/pack.ts';
import { tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { zipOf, type ZipEntry } from '#testing/sounds.ts';
import { unpackLocalZip } from './local-zip.ts';

function unpack(archive: ZipEntry[] | Buffer, { cancel = false } = {}) {
  const root = tempFolder();
  const file = writeFileIn(root, 'Kit.zip', Buffer.isBuffer(archive) ? archive : zipOf(archive));
  const folder = path.join(root, 'deep', 'out');
  const controller = new AbortController();
  const job = { signal: controller.signal, progress: () => cancel && controller.abort() };
  const result = unpackLocalZip(file, folder, job).then((unpacked) => ({
    ...unpacked,
    names: unpacked.sounds.map((sound) => path.relative(folder, sound.path).replaceAll('\\', '/')),
  }));
  return { root, result };
}
const named = (...names: (string | Buffer)[]) => names.map((name) => ({ name }));

test('sounds come out in natural order, without hidden files', async () => {
  const { root, result } = unpack(
    named(
      'Kit/',
      'Kit/10.wav',
      'Kit\\2.WAV',
      './Kit/1.raw',
      'Kit/._2.WAV',
      '__MACOSX/Kit/a.wav',
      '.git/a.wav',
      'a.exe',
    ),
  );
  expect(await result).toMatchObject({
    names: ['Kit/1.raw', 'Kit/2.WAV', 'Kit/10.wav'],
    leftOut: [],
  });
  expect(filesIn(root)).toHaveLength(4);
});

test('no entry leaves the folder', async () => {
  const outside = tempFolder();
  const { root, result } = unpack([
    ...named('../a.wav', '..\\b.wav', 'x/../../c.wav', `${outside}/d.wav`, 'C:\\e.wav'),
    { name: 'link', content: outside, mode: 0o120777 },
    ...named('link/f.wav'),
  ]);
  expect((await result).leftOut).toHaveLength(6);
  expect(filesIn(root)).toEqual(['Kit.zip', 'deep/out/link/f.wav']);
  expect(filesIn(outside)).toEqual([]);
});

test('names that clash or that a disk forbids lose no sound', async () => {
  const names = [
    'a.wav',
    'a.wav',
    'A.wav',
    'a.wav/b.wav',
    'con.wav',
    'a:b?.wav',
    `${'é'.repeat(300)}.wav`,
    `${'d/'.repeat(3000)}x.wav`,
  ];
  const { sounds } = await unpack(names.map((name, at) => ({ name, content: `${at}` }))).result;
  expect(
    sounds
      .map((sound) => readFileSync(sound.path, 'utf8'))
      .sort()
      .join(''),
  ).toBe('01234567');
  expect(new Set(sounds.map((sound) => sound.path.toLowerCase())).size).toBe(8);
});

test.each([
  ['utf-8', 'Café ドラム.wav'],
  ['cp437', 'Flöte größer.wav'],
  ['cp850', 'Percussão.wav'],
  ['cp866', 'Ударные/Бочка 1.wav'],
  ['shift_jis', 'キック/ソロ表.wav'],
  ['gbk', '中国民族乐器/大鼓的声音.wav'],
  ['euc-kr', '한국의 전통 악기/장구 소리.wav'],
])('a name in %s is read', async (encoding, name) => {
  expect((await unpack(named(iconv.encode(name, encoding))).result).names).toEqual([name]);
});

test('licences and readmes go into the credit, however they were saved', async () => {
  const { sounds } = await unpack([
    { name: 'a.wav' },
    { name: 'LICENSE', content: iconv.encode('© Zoë\r\nCC BY', 'utf-16') },
    { name: 'Read me.pdf' },
  ]).result;
  expect(sounds[0]?.credit).toEqual({
    title: 'Kit',
    author: null,
    url: null,
    license: 'LICENSE:\n© Zoë\nCC BY\n\nRead me.pdf:\n[See this file in the archive.]',
  });
});

test('a long readme leaves room for the licence', async () => {
  const { sounds } = await unpack([
    { name: 'a.wav' },
    { name: 'a readme.txt', content: 'words '.repeat(15_000) },
    { name: 'licence.txt', content: 'CC0' },
  ]).result;
  expect(creditSchema.parse(sounds[0]?.credit).license).toMatch(/archive\.]\n\nlicence.txt:\nCC0$/);
});

test('a damaged or encrypted entry does not stop the others', async () => {
  const { root, result } = unpack([
    { name: 'a.wav', checksum: 1 },
    { name: 'b.wav', flags: 1 },
    { name: 'c.wav' },
  ]);
  expect((await result).leftOut).toEqual([
    '"a.wav" was left out: it is damaged.',
    '"b.wav" was left out: it needs a password.',
  ]);
  expect(filesIn(root)).toEqual(['Kit.zip', 'deep/out/c.wav']);
});

const first = { name: 'a.wav' };
const crowded = zipOf([first]);
crowded.writeUInt16LE(20_001, crowded.length - 12);
test.each([
  ['limit of 4.0 GB', zipOf(['a', 'b'].map((name) => ({ name: `${name}.wav`, statedSize: 3e9 })))],
  [
    'more than it says',
    zipOf([first, { name: 'b.wav', content: Buffer.alloc(5e6), statedSize: 9 }]),
  ],
  ['20,000 entries', crowded],
  ['cut off', zipOf([first]).subarray(0, -30)],
  ['not a ZIP', Buffer.alloc(0)],
  ['no sounds', zipOf(named('readme.txt'))],
])('a refusal says "%s", and leaves nothing', async (message, archive) => {
  const { root, result } = unpack(archive);
  await expect(result).rejects.toThrow(message);
  expect(filesIn(root)).toEqual(['Kit.zip']);
});

test('cancelling leaves nothing', async () => {
  const { root, result } = unpack([{ name: 'a.wav', content: Buffer.alloc(5e6) }], {
    cancel: true,
  });
  await expect(result).rejects.toMatchObject({ code: 'cancelled' });
  expect(filesIn(root)).toEqual(['Kit.zip']);
});
