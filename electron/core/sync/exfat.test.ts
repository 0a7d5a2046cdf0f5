import { readdirSync, readFileSync } from 'node:fs';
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
