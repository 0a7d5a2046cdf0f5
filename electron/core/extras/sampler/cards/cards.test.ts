import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { contentsOf, diffOf } from '#testing/stocked-library.ts';

const SILENCE = Buffer.alloc(88_200);

function bench(packFiles, cardFiles) {
  const [app, folder, card] = [openTestApp(), tempFolder(), tempFolder()];
  for (const [name, content] of Object.entries(packFiles)) writeFileIn(folder, name, content);
  for (const [name, content] of Object.entries(cardFiles)) writeFileIn(card, name, content);
  const request = (options) => ({ source: { folder }, card, ...options });
  const texts = (place) =>
    Object.fromEntries(
      Object.entries(contentsOf(place)).map(([name, content]) => [
        name,
        atob(content).replace(/^\0+$/, 'silence'),
      ]),
    );
  return {
    ...app,
    folder,
    card,
    texts,
    plan: (options = {}) => app.call('cards.plan', request(options)),
    copy: (options = {}) => app.call('cards.apply', request(options)),
  };
}
const changes = (result) => diffOf(result).filter((line) => !/^(foreign|skip)/.test(line));

test('Add keeps what is there, moves on to free slots, and does nothing the second time', async () => {
  const { copy, card, texts } = bench(
    {
      '0/0.raw': 'a',
      '0/1.raw': 'b',
      '1/0.raw': 'c',
      '2/empty.raw': SILENCE,
      '3/empty.raw': SILENCE,
      'settings.txt': 'ours',
    },
    {
      '0/00.raw': 'theirs',
      '1/empty.raw': SILENCE,
      '2/song.wav': 'song',
      'settings.txt': 'theirs',
    },
  );
  expect((await copy()).errors).toEqual([]);
  expect(texts(card)).toEqual({
    '0/00.raw': 'theirs',
    '0/1.raw': 'a',
    '0/2.raw': 'b',
    '1/0.raw': 'c',
    '2/song.wav': 'song',
    '3/empty.raw': 'silence',
    'settings.txt': 'theirs',
  });
  expect(changes(await copy())).toEqual([]);
});

test('Add keeps a slice file with its audio, and its own earlier copy of a sound that has changed', async () => {
  const { copy, card, folder, texts } = bench(
    { 'AUDIO/a.wav': 'one', 'AUDIO/a.ot': 'slices' },
    { 'AUDIO/A.wav': 'theirs' },
  );
  await copy();
  expect(changes(await copy())).toEqual([]);
  writeFileIn(folder, 'AUDIO/a.wav', 'two');
  await copy();
  expect(texts(card)).toEqual({
    'AUDIO/A.wav': 'theirs',
    'AUDIO/a-2.wav': 'one',
    'AUDIO/a-2.ot': 'slices',
    'AUDIO/a-3.wav': 'two',
    'AUDIO/a-3.ot': 'slices',
  });
});

test('Replace points out recordings, backs the card up, mirrors, and keeps options.txt', async () => {
  const onCard = {
    'mg1.wav': 'recording',
    'mg2.wav': 'b',
    'mg5.wav': 'another',
    'options.txt': '6 46345 0',
    'notes/a.txt': 'a',
  };
  const { plan, copy, card, texts, home, folder } = bench(
    { 'mg1.wav': 'a', 'mg2.wav': 'b' },
    onCard,
  );
  expect((await plan({ replace: true })).warnings).toEqual([
    expect.stringMatching(/recordings made on the Morphagene: mg1.wav, mg5.wav/),
  ]);
  expect([filesIn(card, { hidden: true }).length, filesIn(home)]).toEqual([5, []]);

  const { backup, errors } = await copy({ replace: true });
  expect([errors, texts(backup)]).toEqual([[], onCard]);
  expect(texts(card)).toEqual({ 'mg1.wav': 'a', 'mg2.wav': 'b', 'options.txt': '6 46345 0' });
  expect((await copy({ replace: true })).backup).toBeNull();
  writeFileIn(folder, 'mg2.wav', 'new');
  expect(await copy({ replace: true, backup: false })).toMatchObject({
    backup: null,
    actions: [{ kind: 'keep' }, { kind: 'update' }, { kind: 'foreign' }],
  });
});

test.each([
  [
    'the chosen banks',
    { '1/1.wav': 'a', '2/1.wav': 'b' },
    ['2'],
    { '1/4.wav': 'old', '2/4.wav': 'old' },
    ['1/4.wav', '2/1.wav'],
  ],
  [
    "a folder sampler's own folder",
    { 'AUDIO/a.wav': 'a' },
    undefined,
    { 'AUDIO/old.wav': 'old', 'Set/project.work': 'song' },
    ['AUDIO/a.wav', 'Set/project.work'],
  ],
])('Replace keeps to %s', async (_name, pack, groups, onCard, after) => {
  const { copy, card } = bench(pack, onCard);
  await copy({ replace: true, groups });
  expect(filesIn(card)).toEqual(after);
});

test('a failed backup, an empty folder or a changed card leaves the card as it was', async () => {
  const { copy, plan, card, home } = bench({ 'mg1.wav': 'a' }, { 'mg1.wav': 'recording' });
  const { digest } = await plan({ replace: true });
  writeFileIn(card, 'mg2.wav', 'newer');
  await expect(copy({ replace: true, digest })).rejects.toMatchObject({ code: 'plan-changed' });
  await expect(copy({ replace: true, source: { folder: tempFolder() } })).rejects.toThrow(
    'holds no exported sounds',
  );
  writeFileIn(home, 'backups', 'in the way');
  await expect(copy({ replace: true })).rejects.toThrow('backup did not succeed');
  expect(filesIn(card, { hidden: true })).toEqual(['mg1.wav', 'mg2.wav']);
});

test("a card's sounds are listed as the device sorts them, and only they can be deleted", async () => {
  const { call, card, folder } = bench(
    { 'x.wav': 'outside' },
    { '10/0.raw': SILENCE, '2/2.raw': '', '2/10.raw': '', '2/._2.raw': '', 'settings.txt': '' },
  );
  symlinkSync(folder, path.join(card, 'link'), 'junction');
  expect(await call('cards.sounds', { folder: card })).toMatchObject([
    { path: '2/10.raw' },
    { path: '2/2.raw' },
    { path: '10/0.raw', group: '10', seconds: 1 },
  ]);
  for (const name of ['link/x.wav', `../${path.basename(folder)}/x.wav`, 'settings.txt']) {
    await expect(call('cards.deleteSound', { folder: card, path: name })).rejects.toThrow(
      'no sound',
    );
  }
  await call('cards.deleteSound', { folder: card, path: '2/2.raw' });
  expect([filesIn(folder), filesIn(card).includes('2/2.raw')]).toEqual([['x.wav'], false]);
});
