import { appendFileSync, cpSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { faults } from '#testing/faulty-fs.ts';
import { filesIn, removeFolder, writeFileIn } from '#testing/folders.ts';
import { seeded } from '#testing/properties.ts';
import { contentsOf, diffOf, stockedLibrary } from '#testing/stocked-library.ts';

vi.mock('node:fs/promises', async (original) =>
  (await import('#testing/faulty-fs.ts')).withFaults(await original()),
);

const READS = ['lstat', 'stat', 'statfs', 'readdir', 'opendir', 'readFile'];
const MTP_LACKS = ['rename', 'utimes', 'sync', 'datasync'];
const ORDERED = { keep_order: true, playlist_format: 'm3u8' };

const audioOn = (device) =>
  Object.entries(contentsOf(device)).filter(([name]) => name.endsWith('.mp3'));

async function withFaults(device, verdict, work) {
  Object.assign(faults, { root: device, verdict });
  try {
    return await work();
  } finally {
    faults.root = null;
  }
}

/** A device whose next sync has a swap, a folder changing case, an update, a removal and an add. */
async function busyDevice(options) {
  const episodes = [2, 1, 3, 4, 5, 6].map((number, at) => ({ title: 'ABCDEF'[at], number }));
  const library = await stockedLibrary({ show: { title: 'Tech', episodes } });
  const { sync, useTemplate, markPlayed, episode, device, call, onDevice } = library;
  await useTemplate('tech/{index}', options);
  await markPlayed('F');
  await sync();
  writeFileIn(device, 'Podcasts/mine.mp3', 'mine');
  await useTemplate('TECH/{track}', options);
  await markPlayed('C');
  await call('episodes.mark', { episodeIds: [episode('F').id], played: false });
  appendFileSync(episode('D').file, 'edited');
  truncateSync(onDevice('Podcasts/tech/5.mp3'), 3000);
  return library;
}

test.each([
  // Once every operation fails, a cut at a read leaves what a cut at the next write would.
  ['dies', ORDERED, (step, cut) => (step >= cut ? 'EIO' : undefined), READS],
  [
    'finds the disk full',
    {},
    (step, cut, operation) => (step >= cut && operation !== 'unlink' ? 'ENOSPC' : undefined),
    READS,
  ],
  ['meets one I/O error', ORDERED, (step, cut) => (step === cut ? 'EIO' : undefined), []],
])(
  'a sync that %s at any file operation is finished by the next one',
  async (_name, options, fault, spared) => {
    const { sync, device } = await busyDevice(options);
    const start = tempFolder();
    cpSync(device, start, { recursive: true, preserveTimestamps: true });
    const before = audioOn(device);
    await sync();
    const goal = contentsOf(device);
    const wholeFiles = [...before, ...audioOn(device)].map(([, content]) => content);

    let cut = 0;
    for (let steps = Infinity; cut <= steps; cut += 1) {
      removeFolder(device);
      cpSync(start, device, { recursive: true, preserveTimestamps: true });
      steps = 0;
      const verdict = (operation) =>
        spared.includes(operation) ? undefined : fault(steps++, cut, operation);
      await withFaults(device, verdict, sync).catch(() => undefined);

      const meanwhile = audioOn(device);
      expect(wholeFiles, `cut at ${cut}`).toEqual(
        expect.arrayContaining(meanwhile.map(([, content]) => content)),
      );
      expect(meanwhile).toContainEqual(before.find(([name]) => name === 'Podcasts/mine.mp3'));
      const next = await sync();
      expect(next.errors, `cut at ${cut}`).toEqual([]);
      // Files that were on the device already are found again, not copied again.
      expect(
        diffOf(next).filter((line) => /^add .*[12]\.mp3/.test(line)),
        `cut at ${cut}`,
      ).toEqual([]);
      expect(contentsOf(device), `cut at ${cut}`).toEqual(goal);
      expect(filesIn(device, { hidden: true })).toHaveLength(Object.keys(goal).length + 2);
    }
    expect(cut).toBeGreaterThan(40);
  },
  300_000,
);

test('a read-only device is reported, and left as it was', async () => {
  const { sync, device } = await busyDevice({});
  const before = contentsOf(device, { hidden: true });
  const verdict = (operation) => (READS.includes(operation) ? undefined : 'EROFS');
  await expect(withFaults(device, verdict, sync)).rejects.toThrow('read-only');
  expect(contentsOf(device, { hidden: true })).toEqual(before);
});

test('the read-back check refuses a copy that came out wrong', async () => {
  const { sync, device } = await stockedLibrary();
  let spoilt = false;
  const spoilOne = (operation, file) => {
    if (
      spoilt ||
      operation !== 'sync' ||
      !file.endsWith('.tmp') ||
      readFileSync(file).length < 10_000
    )
      return;
    writeFileSync(file, 'X', { flag: 'r+' });
    spoilt = true;
  };
  const { errors } = await withFaults(device, spoilOne, () => sync({ verify: true }));
  expect(errors).toMatchObject([
    { path: 'Podcasts/Tech/Hello.mp3', message: expect.stringContaining('read back') },
  ]);
  expect(filesIn(device)).toEqual(['Podcasts/Tech/Go.mp3', 'Podcasts/Tech/Rust.mp3']);
});

test('a player with no rename, flush or times, as on MTP, ends up with the same files', async () => {
  const [plain, mtp] = [await busyDevice(ORDERED), await busyDevice(ORDERED)];
  const overMtp = () =>
    withFaults(
      mtp.device,
      (operation) => (MTP_LACKS.includes(operation) ? 'ENOTSUP' : undefined),
      mtp.sync,
    );
  await plain.sync();
  expect(await overMtp()).toMatchObject({
    errors: [],
    warnings: [expect.stringContaining('cannot move')],
  });
  expect(contentsOf(mtp.device)).toEqual(contentsOf(plain.device));
  expect(diffOf(await overMtp())).toEqual(['foreign Podcasts/mine.mp3']);
});

test('whatever the library, the templates and the faults, a clean sync leaves just the right files', async () => {
  const titles = [
    'News',
    'NEWS',
    'Néws',
    'News.mp3',
    '日本',
    'A long title, part 1',
    'A long title, part 2',
  ];
  const library = await stockedLibrary({
    show: { title: 'News', episodes: titles.map((title, at) => ({ title, number: at % 3 })) },
  });
  const { sync, device, call, episode, audioOf, useTemplate } = library;
  const FOREIGN = ['Podcasts/News/news.mp3', 'Podcasts/1.mp3', 'News.mp3', 'Playlists/News.m3u'];
  const round = fc.record({
    unplayed: fc.subarray(titles),
    template: fc.constantFrom(
      '{title}',
      '{track}',
      '{podcast}/{title}',
      '{title}/{podcast}',
      'x/{index}',
      'X/{track}',
    ),
    options: fc.record({
      max_filename_length: fc.constantFrom(16, 128),
      ascii_only: fc.boolean(),
      preserve_structure: fc.boolean(),
      keep_order: fc.boolean(),
      play_order: fc.constantFrom('oldest', 'newest', 'name'),
      playlist_format: fc.constantFrom('none', 'm3u'),
    }),
    fault: fc.option(
      fc.record({
        at: fc.nat(90),
        length: fc.constantFrom(1, 3, Infinity),
        code: fc.constantFrom('EIO', 'ENOSPC', 'EROFS'),
      }),
      { freq: 4 },
    ),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.subarray(FOREIGN),
      fc.array(round, { minLength: 2, maxLength: 4 }),
      async (foreign, rounds) => {
        removeFolder(device);
        for (const name of [...foreign, 'note.txt']) writeFileIn(device, name, 'mine');
        const ourAudio = () =>
          audioOn(device)
            .filter(([name]) => !foreign.includes(name))
            .map(([, content]) => content)
            .sort();
        const contentsFor = (some) => some.map((title) => audioOf(title).toString('base64')).sort();
        for (const { unplayed, template, options, fault } of rounds) {
          await useTemplate(template, options);
          for (const title of titles)
            await call('episodes.mark', {
              episodeIds: [episode(title).id],
              played: !unplayed.includes(title),
            });
          let step = 0;
          const verdict = (operation) =>
            !fault ||
            READS.includes(operation) ||
            (step += 1) <= fault.at ||
            step > fault.at + fault.length
              ? undefined
              : fault.code;
          await withFaults(device, verdict, sync).catch(() => undefined);
          expect(contentsFor(titles)).toEqual(expect.arrayContaining(ourAudio()));
          for (const name of foreign)
            expect(readFileSync(`${device}/${name}`, 'utf8')).toBe('mine');
        }
        const { errors, actions } = await sync();
        // A foreign file may be in the way of a folder.
        const arrived = rounds
          .at(-1)
          .unplayed.filter(
            (title) =>
              !actions.some(
                ({ kind, episodeId }) => kind === 'skip' && episodeId === episode(title).id,
              ),
          );
        expect(errors).toEqual([]);
        expect(ourAudio()).toEqual(expect.arrayContaining(contentsFor(arrived)));
        expect(new Set(ourAudio()).size).toBe(ourAudio().length);
        expect(contentsFor(rounds.at(-1).unplayed)).toEqual(expect.arrayContaining(ourAudio()));
        expect(diffOf(await sync()).filter((line) => !/^(foreign|skip)/.test(line))).toEqual([]);
        expect(filesIn(device, { hidden: true }).filter((name) => name.endsWith('.tmp'))).toEqual(
          [],
        );
      },
    ),
    seeded(60),
  );
}, 300_000);
