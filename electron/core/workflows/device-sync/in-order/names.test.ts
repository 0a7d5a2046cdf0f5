import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { parseFile } from 'music-metadata';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { hoursIn, misordered, publishItems, type Item } from '#testing/ordered-shows.ts';
import { seeded } from '#testing/properties.ts';
import { diffOf } from '#testing/stocked-library.ts';
import builtIn from '../../../../../resources/profiles.json' with { type: 'json' };
import { measureFile } from '../../../features/local-files/files.ts';
import { recordFile } from '../../../store/files.ts';

const PROFILES = builtIn.map(({ name }) => name);
const Y1 = 'Innioasis Y1';

async function openLibrary() {
  const server = await feedServer();
  const app = openTestApp();
  const { call } = app;
  const episodes = async () => (await call('episodes.list', { sort: 'oldest' })).items;
  return {
    ...app,
    server,
    episodes,
    async publish(items: readonly Item[], options = {}) {
      const url = publishItems(server, items, options);
      if ((await call('shows.list', {})).length > 0) await call('shows.refresh', {});
      else await call('shows.subscribe', { urls: [url] });
    },
    download: () => call('downloads.fetch', { choice: 'all' }),
    /** Gives every episode the same file, where downloading thousands would take too long. */
    async stock() {
      const file = writeFileIn(tempFolder(), 'one.mp3', mp3('one'));
      const state = await measureFile(app.services, file);
      const ids = app.services.db.column<string>('SELECT id FROM episodes');
      app.services.db.transaction(() =>
        ids.forEach((id) => recordFile(app.services, id, file, state)),
      );
    },
    player(profile: string, root = tempFolder()) {
      const request = { device: { path: root }, profile };
      return {
        root,
        plan: (options = {}) => call('sync.plan', { ...request, ...options }),
        sync: (options = {}) => call('sync.apply', { ...request, ...options }),
        names: () =>
          filesIn(root)
            .filter((name) => name.endsWith('.mp3'))
            .map((name) => path.parse(name).name),
      };
    },
    /** The planned paths, in the order of these titles. */
    async pathsOf({ actions }, items: readonly Item[]) {
      const ids = new Map((await episodes()).map(({ title, id }) => [title, id]));
      const files = Map.groupBy(
        actions.filter(({ kind }) => kind !== 'remove'),
        ({ episodeId }) => episodeId,
      );
      return items.flatMap(
        ({ title }) => files.get(ids.get(title))?.map((each) => each.path) ?? [],
      );
    },
  };
}

/** Checks names, track numbers and the playlist. `paths` are in play order. */
async function expectInOrder(root: string, paths: readonly string[]) {
  expect(misordered(paths)).toEqual([]);
  const tags = await Promise.all(paths.map((each) => parseFile(path.join(root, each))));
  const tracks = tags.flatMap(({ common }) => common.track.no ?? []);
  expect(tracks).toEqual([...new Set(tracks)].sort((a, b) => a - b));
  for (const playlist of filesIn(root).filter((name) => /\.m3u8?$/.test(name))) {
    const lines = readFileSync(path.join(root, playlist), 'utf8').match(/[^\\/\n]+\.mp3/g);
    expect(lines).toEqual(paths.map((each) => path.basename(each)));
  }
}

const NUMBERINGS: Record<string, (at: number) => Partial<Item>> = {
  none: () => ({}),
  rising: (at) => ({ number: at + 1 }),
  fromZero: (at) => ({ number: at }),
  past999: (at) => ({ number: at + 997 }),
  past9999: (at) => ({ number: at + 9997 }),
  halves: (at) => ({ number: 1 + at / 4 }),
  seasons: (at) => ({ season: 1 + Math.floor(at / 3), number: 1 + (at % 3) }),
  bonuses: (at) => (at % 3 === 0 ? {} : { number: at }),
  falling: (at) => ({ number: 50 - at }),
};
const DATINGS: Record<string, (at: number) => string | undefined> = {
  daily: (at) => hoursIn(at * 24),
  hourly: (at) => hoursIn(at * 5),
  same: () => hoursIn(0),
  pairs: (at) => hoursIn(Math.floor(at / 2) * 24),
  none: () => undefined,
};

/** In play order. Where nothing else tells the order, the titles count. */
function showOf(count: number, numbering: string, dating: string, padding = '') {
  const counts = !['daily', 'hourly'].includes(dating) && ['none', 'bonuses'].includes(numbering);
  return Array.from({ length: count }, (_, at): Item => ({
    title: counts ? `${padding}part ${at + 8}` : `${padding}${'zYxWvUt'[at % 7]} ${count - at}`,
    date: DATINGS[dating]!(at),
    ...NUMBERINGS[numbering]!(at),
  }));
}

test('with every built-in profile a show sorts in play order, whenever its episodes became known', async () => {
  const story = fc
    .record({
      numbering: fc.constantFrom(...Object.keys(NUMBERINGS)),
      dating: fc.constantFrom(...Object.keys(DATINGS)),
      padding: fc.constantFrom('', 'A title that is cut before it differs '.repeat(4)),
      title: fc.constantFrom('Tides', '7 Æß'.padEnd(60, 'ß')),
      /** The week in which each episode becomes known. The last week reads an older page. */
      weeks: fc.array(fc.nat(2), { minLength: 4, maxLength: 7 }),
      listing: fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 }),
      serial: fc.boolean(),
      heard: fc.nat(2),
    })
    .filter(({ numbering, dating }) => numbering !== 'falling' || /daily|hourly/.test(dating));
  let run = 0;
  await fc.assert(
    fc.asyncProperty(
      story,
      async ({ numbering, dating, padding, weeks, listing, heard, ...show }) => {
        const library = await openLibrary();
        const items = showOf(weeks.length, numbering, dating, padding);
        const of = (isIn: (week: number) => boolean) =>
          listing.flatMap((at) => (at < weeks.length && isIn(weeks[at]!) ? items[at]! : []));
        const next = publishItems(
          library.server,
          of((week) => week === 2),
          { slug: 'older' },
        );
        const players = [0, 3].map((more) =>
          library.player(PROFILES[(run + more) % PROFILES.length]!),
        );
        run += 1;
        for (const now of [0, 1, 2]) {
          if (now < 2)
            await library.publish(
              of((week) => week <= now),
              { ...show, next },
            );
          else
            await library.call('shows.loadOlder', {
              showId: (await library.call('shows.list', {}))[0].id,
            });
          await library.download();
          if (now === 2) {
            const episodeIds = (await library.episodes()).slice(0, heard).map(({ id }) => id);
            if (heard > 0) await library.call('episodes.mark', { episodeIds, played: true });
          }
          for (const { root, sync, plan } of players) {
            const report = await sync();
            expect([
              report.errors,
              report.betterNames,
              report.actions.filter(({ from }) => from),
            ]).toEqual([[], undefined, []]);
            const paths = await library.pathsOf(report, items);
            expect(paths).toHaveLength(of((week) => week <= now).length - (now === 2 ? heard : 0));
            await expectInOrder(root, paths);
            if (now === 2) expect(diffOf(await plan())).toEqual([]);
          }
        }
        await library.close();
      },
    ),
    { ...seeded(8), endOnFailure: true },
  );
}, 120_000);

test.each([
  [1050, 'rising', 'none', [Y1, 'Rockbox', 'Shokz OpenSwim', 'Generic']],
  [10_050, 'seasons', 'hourly', [Y1, 'Car stereo']],
])(
  'so does a show of %i episodes, across its folders',
  async (count, numbering, dating, profiles) => {
    const library = await openLibrary();
    const items = showOf(count, numbering, dating);
    await library.publish(items, { title: 'A long name '.repeat(12) });
    await library.stock();
    for (const profile of profiles) {
      const paths = await library.pathsOf(await library.player(profile).plan(), items);
      expect([profile, paths.length, misordered(paths)]).toEqual([profile, count, []]);
    }
  },
  120_000,
);

test('so do more than 255 tracks, and the parts of split episodes', async () => {
  const library = await openLibrary();
  const items = showOf(260, 'seasons', 'same');
  await library.publish(items);
  await library.stock();
  const car = library.player('Car stereo');
  await expectInOrder(car.root, await library.pathsOf(await car.sync(), items));

  const other = await openLibrary();
  const long = showOf(3, 'none', 'hourly').map((item) => ({ ...item, frames: 4000 }));
  const walkman = builtIn.find(({ name }) => name === 'Sony Walkman');
  await other.call('profiles.save', {
    profile: { ...walkman, split: 'minutes', split_minutes: 1 },
  });
  const { root, sync } = other.player('Sony Walkman');
  for (const known of [long.slice(1), long]) {
    await other.publish(known);
    await other.download();
    const paths = await other.pathsOf(await sync(), long);
    expect(paths).toHaveLength(known.length * 2);
    await expectInOrder(root, paths);
  }
}, 120_000);

const numbered = (...numbers: (number | undefined)[]) =>
  numbers.map((number, at) => ({ title: 'ZYXWV'[at]!, number, date: hoursIn(at) }));

test("the Y1 keeps a feed's numbers where they sort, around a bonus episode too", async () => {
  const { publish, download, player, call, episodes } = await openLibrary();
  const y1 = player(Y1);
  const items = numbered(7, 12, undefined, 13);
  await publish(items.slice(0, 3));
  await download();
  await y1.sync();
  expect(y1.names()).toEqual(['007 - Z', '012 - Y', '012b - X']);
  const [first, second] = await episodes();
  expect(readFileSync(path.join(y1.root, 'Podcasts/Tides/007 - Z.mp3'))).toEqual(
    readFileSync(first.file),
  );

  await call('episodes.mark', { episodeIds: [first.id, second.id], played: true });
  await publish(items);
  await download();
  await y1.sync();
  rmSync(path.join(y1.root, '.podferry/manifest.json'));
  await y1.sync();
  expect(y1.names()).toEqual(['012b - X', '013 - W']);
});

test.each([
  [Y1, numbered(1, 2, 1), ['001 - X', '001 - Z', '002 - Y'], ['001 - Z', '002 - Y', '003 - X'], 1],
  [Y1, numbered(undefined, undefined), ['Y', 'Z'], ['001 - Z', '002 - Y'], 2],
  [
    'Rockbox',
    numbered(1, 2),
    ['2026-01-01 - Y', '2026-01-01 - Z'],
    ['2026-01-01 - Z', '2026-01-01b - Y'],
    1,
  ],
])(
  '%s keeps names in the wrong order until better ones are accepted (%#)',
  async (name, items, before, after, betterNames) => {
    const { publish, download, player, call, pathsOf } = await openLibrary();
    const { root, plan, sync, names } = player(name);
    const profile = builtIn.find((each) => each.name === name)!;
    const filename_template = profile.filename_template
      .replace('order:track', 'track:03')
      .replace('order:date', 'date');
    await call('profiles.save', {
      profile: { ...profile, filename_template, correct_tracks: false },
    });
    await publish(items);
    await download();
    // The user's own template is taken literally, and brings no offer.
    expect([(await sync({ acceptNames: true })).betterNames, names()]).toEqual([undefined, before]);

    await call('profiles.remove', { name });
    const kept = await sync();
    expect([diffOf(kept), kept.betterNames, names()]).toEqual([[], betterNames, before]);
    const accepted = await sync({ acceptNames: true });
    const moved = accepted.actions.filter(({ from }) => from !== null);
    expect(moved).toHaveLength(betterNames);
    for (const { kind, reason } of moved)
      expect(reason).toBe(kind === 'rename' ? 'to sort in play order' : 'processing changed');
    await expectInOrder(root, await pathsOf(accepted, items));
    const next = await plan();
    expect([diffOf(next), next.betterNames, names()]).toEqual([[], undefined, after]);
  },
);

test('a serial that a release numbered backwards has nothing to do until then', async () => {
  const { publish, download, player, call, services, pathsOf } = await openLibrary();
  const items = [1, 2, 3].map((number) => ({ title: `Chapter ${number}`, number }));
  const profile = builtIn.find(({ name }) => name === 'SanDisk Clip')!;
  await call('profiles.save', {
    profile: { ...profile, filename_template: '{podcast}/{index:03} - {title}' },
  });
  await publish(items);
  await download();
  services.db.run('UPDATE episodes SET position = -position');
  services.db.run('UPDATE episodes SET position = 4 - number, place = 4 - number');
  const { root, plan, sync, names } = player(profile.name);
  await sync();
  expect(names()[0]).toBe('001 - Chapter 3');
  services.db.run('UPDATE episodes SET place = number');
  await call('profiles.remove', { name: profile.name });

  const planned = await plan();
  expect([diffOf(planned), planned.notes, planned.betterNames]).toEqual([[], [], 2]);
  await expectInOrder(root, await pathsOf(await sync({ acceptNames: true }), items));
  expect([diffOf(await plan()), names()[0]]).toEqual([[], '001 - Chapter 1']);
});

test('a show that is renamed stays one album', async () => {
  const { publish, download, player, pathsOf } = await openLibrary();
  const items = numbered(1, 2, 3);
  const players = [player(Y1), player('SanDisk Clip')];
  await publish([], { title: 'Working title' });
  for (const [at, title] of ['Tides', 'Currents', 'Waves'].entries()) {
    await publish(items.slice(0, at + 1), { title });
    await download();
    for (const { root, sync } of players) {
      for (const file of await pathsOf(await sync(), items)) {
        const { album, artist } = (await parseFile(path.join(root, file))).common;
        expect([path.dirname(file), album, artist]).toEqual([
          `Podcasts/${title}`,
          'Tides',
          'Tides',
        ]);
      }
    }
  }
});
