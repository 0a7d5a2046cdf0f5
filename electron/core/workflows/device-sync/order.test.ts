import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { mounted, SlotModel, type SlotRules } from '#testing/fat-slots.ts';
import { filesIn } from '#testing/folders.ts';
import { seeded } from '#testing/properties.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { replaceFile } from '../../storage/device-storage.ts';
import { FolderStorage } from '../../storage/folder/folder-storage.ts';

vi.mock('node:fs/promises', async (original) =>
  (await import('#testing/fat-slots.ts')).withSlots(await original()),
);
// A folder passes for a FAT volume on every system.
vi.mock('../../storage/folder/file-system.ts', async (original) => {
  const real = await original();
  return {
    ...real,
    describeFileSystem: async (...given) => ({
      ...(await real.describeFileSystem(...given)),
      slots: 'listed',
    }),
  };
});

const TITLES = Array.from({ length: 9 }, (_, at) => `${at}${' long name'.repeat((at * 5) % 6)}`);
const LINUX = { slotsPerCluster: 32 };
const WINDOWS = { slotsPerCluster: 32, neverUsedFirst: true };
const MACOS = { slotsPerCluster: 32, twins: true };

function mount(rules: SlotRules) {
  onTestFinished(() => void (mounted.model = null));
  return (mounted.model = new SlotModel(tempFolder(), rules));
}

async function orderedLibrary(template = '{title}') {
  const show = { title: 'Tech', episodes: TITLES.map((title) => ({ title })) };
  const library = await stockedLibrary({ show });
  await library.useTemplate(template, { keep_order: true });
  return {
    ...library,
    /** Syncs just these episodes. */
    async syncOnly(model, titles) {
      await library.markPlayed(...TITLES);
      const episodeIds = titles.map((title) => library.episode(title).id);
      await library.call('episodes.mark', { episodeIds, played: false });
      return library.sync({ device: { path: model.root } });
    },
  };
}

const titlesIn = (model, folder = 'Podcasts') =>
  model.names(folder).flatMap((name) => /^(\d.*)\.mp3$/.exec(name)?.[1] ?? []);

test.each([
  ['Linux', LINUX],
  ['Windows', WINDOWS],
  ['macOS', MACOS],
])(
  "week after week, the directory order is the play order with %s's slots",
  async (_name, rules) => {
    const { syncOnly } = await orderedLibrary();
    const week = fc.record({
      titles: fc.subarray(TITLES, { minLength: 4 }),
      foreign: fc.option(fc.integer({ min: 1, max: 40 })),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(week, { minLength: 5, maxLength: 5 }), async (weeks) => {
        const model = mount(rules);
        for (const [at, { titles, foreign }] of weeks.entries()) {
          if (foreign !== null) model.write(`Podcasts/${'x'.repeat(foreign)}${at}.txt`, 'mine');
          model.created.length = 0;
          expect(await syncOnly(model, titles)).toMatchObject({ errors: [], warnings: [] });
          expect(titlesIn(model)).toEqual(titles);
          expect(model.created.filter((name) => /^~pf/i.test(name)).length).toBeLessThan(100);
          expect(filesIn(model.root).filter((name) => /~pf/i.test(name))).toEqual([]);
        }
      }),
      { ...seeded(6), endOnFailure: true },
    );
  },
  300_000,
);

test('a new folder takes its place among the others', async () => {
  const { syncOnly } = await orderedLibrary('{title}/episode');
  const model = mount(WINDOWS);
  for (const titles of [TITLES.slice(3), TITLES.slice(2), TITLES.slice(1), TITLES]) {
    expect((await syncOnly(model, titles)).warnings).toEqual([]);
    expect(model.names('Podcasts')).toEqual(titles);
  }
});

test('files that were copied in play order are not moved again', async () => {
  const { syncOnly } = await orderedLibrary();
  const model = mount(LINUX);
  await syncOnly(model, TITLES.slice(0, 4));
  await syncOnly(model, TITLES);
  expect(titlesIn(model)).toEqual(TITLES);
  expect(model.created.filter((name) => name.endsWith('.move'))).toEqual([]);
});

test('an order that is wrong although the manifest calls it right is noticed and fixed', async () => {
  const { syncOnly, plan } = await orderedLibrary();
  const model = mount(WINDOWS);
  await syncOnly(model, TITLES);
  const directory = model.directory(`${model.root}/Podcasts`);
  directory.slots = ['.', '..', ...directory.slots.slice(2).reverse()];

  const { notes } = await plan({ device: { path: model.root } });
  expect(notes).toEqual(['Puts 1 folder in play order.']);
  await syncOnly(model, TITLES);
  expect(titlesIn(model)).toEqual(TITLES);
});

test('an order that cannot be set is reported, at every sync', async () => {
  const { syncOnly } = await orderedLibrary();
  const model = mount({ ...LINUX, newestFirst: true });
  for (let syncs = 0; syncs < 2; syncs += 1) {
    expect(await syncOnly(model, TITLES.slice(0, 2))).toMatchObject({
      errors: [],
      warnings: [expect.stringContaining('Podcasts could not be put in play order')],
    });
    expect(filesIn(model.root)).toHaveLength(2);
  }
});

test("on macOS, a commit removes the twins of our files and leaves other files' twins", async () => {
  const model = mount(MACOS);
  model.write('mine.mp3', 'mine');
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  onTestFinished(() => platform.mockRestore());
  await replaceFile(await FolderStorage.open(null, model.root), 'Podcasts/Tech/Go.mp3', 'audio');
  expect(filesIn(model.root)).toEqual([
    '._.podferry',
    '._mine.mp3',
    'Podcasts/Tech/Go.mp3',
    'mine.mp3',
  ]);
});
