import {
  appendFileSync,
  opendirSync,
  readdirSync,
  readFileSync,
  statfsSync,
  truncateSync,
} from 'node:fs';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp } from '#testing/core.ts';
import { createExfatStick, exfatSkipReason } from '#testing/exfat.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { diffOf, stockedLibrary } from '#testing/stocked-library.ts';

const skipReason = exfatSkipReason();
beforeEach(({ skip }) => skip(skipReason !== null, skipReason));

function pluggedStick(label, megabytes) {
  const stick = createExfatStick(label, megabytes);
  onTestFinished(stick.dispose);
  stick.plugIn();
  return stick;
}

test('a volume is noticed coming and going, matched by its label, and not written to', async () => {
  const { call, on } = openTestApp({ resident: true });
  const changed = vi.fn();
  await new Promise((resolve) => on('devices.changed', resolve));
  on('devices.changed', changed);
  const stick = pluggedStick('innioasis');
  const find = async () => (await call('devices.list', {})).find(({ path }) => path === stick.path);

  await expect.poll(() => changed.mock.calls.length).toBeGreaterThan(0);
  expect(await find()).toMatchObject({
    label: 'innioasis',
    kind: 'volume',
    known: false,
    profile: 'Innioasis Y1',
    profileSource: 'matched',
  });
  expect(readdirSync(stick.path)).toEqual([]);
  stick.unplug();
  expect(await find()).toBeUndefined();
});

test('awkward titles arrive, and changes of case alone are real renames', async () => {
  const stick = pluggedStick('CASES');
  const show = {
    title: 'Q&A: "live"?',
    episodes: [{ title: 'a|b <c> *.' }, { title: 'Café 日本' }],
  };
  const { sync, useTemplate, onDevice, audioOf } = await stockedLibrary({
    show,
    device: stick.path,
  });
  await useTemplate('shows/{podcast}/ep {title}');
  expect((await sync()).errors).toEqual([]);

  await useTemplate('shows/{podcast}/EP {title}');
  expect((await sync()).actions.map(({ kind }) => kind)).toEqual(['rename', 'rename']);
  await useTemplate('Shows/{podcast}/EP {title}');
  expect((await sync()).actions.map(({ kind }) => kind)).toEqual(['rename', 'rename']);

  stick.unplug();
  stick.plugIn();
  const names = [
    "Podcasts/Shows/Q&A - 'live'/EP Café 日本.mp3",
    "Podcasts/Shows/Q&A - 'live'/EP a-b (c).mp3",
  ];
  expect(filesIn(stick.path)).toEqual(names);
  expect(readFileSync(onDevice(names[0]))).toEqual(audioOf('Café 日本'));
  expect(diffOf(await sync())).toEqual([]);
});

test('a folder that the player came with is used as it is spelled', async () => {
  const stick = pluggedStick('SPELLED');
  writeFileIn(stick.path, 'PODCASTS/TECH/mine.mp3', 'mine');
  const { sync } = await stockedLibrary({ device: stick.path });

  expect(diffOf(await sync())).toContain('add PODCASTS/TECH/Go.mp3');
  expect(diffOf(await sync())).toEqual(['foreign PODCASTS/TECH/mine.mp3']);
});

test('a file too large for the volume fails alone, and leaves nothing behind', async () => {
  const stick = pluggedStick('SMALL', 8);
  const show = {
    title: 'Tech',
    episodes: [{ title: 'Huge', audio: mp3('huge', 25_000) }, { title: 'Small' }],
  };
  const { sync } = await stockedLibrary({ show, device: stick.path });

  expect(diffOf(await sync())).toEqual([
    'skip Podcasts/Tech/Huge.mp3',
    'add Podcasts/Tech/Small.mp3',
  ]);
  expect(filesIn(stick.path, { hidden: true })).toEqual([
    '.podferry/identity.json',
    '.podferry/manifest.json',
    'Podcasts/Tech/Small.mp3',
  ]);
});

test('a disk that is full to the last cluster still lets played episodes go, and takes new ones', async () => {
  const stick = pluggedStick('FULL', 8);
  const episodes = ['A', 'B'].map((title) => ({ title, audio: mp3(title, 2000) }));
  const { sync, markPlayed, call, episode } = await stockedLibrary({
    show: { title: 'Tech', episodes },
    device: stick.path,
  });
  await markPlayed('B');
  await sync();
  expect(() => {
    for (;;) appendFileSync(`${stick.path}/ballast`, Buffer.alloc(4096));
  }).toThrow('ENOSPC');
  await call('episodes.mark', { episodeIds: [episode('B').id], played: false });
  await markPlayed('A');
  truncateSync(episode('B').file, 400_000);

  expect((await sync()).errors).toEqual([]);
  expect(filesIn(stick.path)).toEqual(['Podcasts/Tech/B.mp3', 'ballast']);
});

test('unplugging in mid-copy leaves no half file, and nothing in the mount point', async () => {
  const stick = pluggedStick('PULLED', 128);
  const episodes = ['A', 'B'].map((title) => ({ title, audio: mp3(title, 100_000) }));
  const { sync, audioOf, onDevice } = await stockedLibrary({
    show: { title: 'Tech', episodes },
    device: stick.path,
  });
  const used = () => statfsSync(stick.path).blocks - statfsSync(stick.path).bavail;
  const empty = used();
  const watcher = setInterval(() => used() > empty + 500 && stick.unplug(), 1);
  expect((await sync()).errors).toMatchObject([{ code: 'device-gone' }]);
  clearInterval(watcher);
  expect(readdirSync(stick.path)).toEqual([]);

  stick.plugIn();
  const isWhole = (name) => readFileSync(onDevice(name)).equals(audioOf(name.at(-5)));
  expect(filesIn(stick.path).filter((name) => !isWhole(name))).toEqual([]);
  expect((await sync({ verify: true })).errors).toEqual([]);
  expect(filesIn(stick.path).map(isWhole)).toEqual([true, true]);
  expect(filesIn(stick.path, { hidden: true })).toHaveLength(4);
}, 60_000);

test.each([
  ['in folders', {}, 'Podcasts/Tech'],
  ['in the root, among foreign files', { preserve_structure: false }, ''],
])(
  'the directory order is the play order after a removal and an add, %s',
  async (_name, options, folder) => {
    const stick = pluggedStick('ORDER');
    const titles = [
      'One',
      'The second, with a name that takes several slots',
      'Three',
      'Four',
      'Five has a long name as well',
    ];
    const { sync, markPlayed, useTemplate, call, episode } = await stockedLibrary({
      show: { title: 'Tech', episodes: titles.map((title) => ({ title })) },
      device: stick.path,
    });
    const onDisk = () => {
      // exfat-fuse lists the order on disk only when it has just read it.
      stick.unplug();
      stick.plugIn();
      const directory = opendirSync(`${stick.path}/${folder}`);
      const names = [];
      for (let entry; (entry = directory.readSync());) names.push(entry.name);
      directory.closeSync();
      return names
        .filter((name) => name.endsWith('.mp3'))
        .map((name) => name.replace(/^Tech_|\.mp3$/g, ''));
    };
    await useTemplate('{podcast}/{title}', options);
    await markPlayed(...titles.slice(1));
    await sync();
    writeFileIn(stick.path, 'mine.txt', 'mine');
    await call('episodes.mark', {
      episodeIds: titles.slice(1, 3).map((title) => episode(title).id),
      played: false,
    });
    await sync();
    await markPlayed('One');
    await call('episodes.mark', { episodeIds: [episode('Four').id], played: false });
    await sync();
    expect(onDisk()).toEqual(['Four', titles[1], 'Three']);

    await useTemplate('{podcast}/{title}', { ...options, keep_order: true });
    await call('episodes.mark', { episodeIds: [episode(titles[4]).id], played: false });
    expect(diffOf(await sync())).toEqual([expect.stringMatching(/^add .*Five/)]);
    expect(onDisk()).toEqual(titles.slice(1));
    expect(filesIn(stick.path)).toHaveLength(5);
  },
);

test('after an eject, nothing is written into the empty mount point', async () => {
  const stick = pluggedStick('EJECT');
  const { sync, call } = await stockedLibrary({ device: stick.path });
  await sync();
  const { id } = (await call('devices.list', {})).find(({ path }) => path === stick.path);
  await call('devices.eject', { deviceId: id });

  await expect(sync()).rejects.toMatchObject({
    code: 'device-gone',
    message: expect.stringContaining('EJECT'),
  });
  expect(readdirSync(stick.path)).toEqual([]);
  expect((await call('devices.list', {})).find((device) => device.id === id)).toMatchObject({
    connected: false,
  });
});
