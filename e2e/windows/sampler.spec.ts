import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { readWav, writeWav } from '#testing/wav.ts';
import { DRIVE, probe, test, windowsPath } from './fixtures.ts';

const SOUNDS = 'Klänge & 音';
const NAMES = ["a 100% 'wet'.wav", 'b 潮 [1].wav'];

test.beforeEach(({ folder }) => {
  for (const name of NAMES) writeWav(folder, `${SOUNDS}/${name}`, { seconds: 0.5 });
});

test("a reel is exported to a drive's root", async ({ onWindows, folder, drive }) => {
  writeFileIn(drive, 'mine.txt', 'mine');
  const words = ['morphagene', SOUNDS, '--splices', 'files', '--normalize', '--out', DRIVE];
  expect(await onWindows('sampler', 'export', ...words)).toMatchObject({
    files: [{ path: 'mg1.wav', source: windowsPath(path.join(folder, SOUNDS, NAMES[0])) }],
    errors: [],
  });
  expect(filesIn(drive)).toEqual(['mg1.wav', 'mine.txt']);
  const reel = path.join(drive, 'mg1.wav');
  expect(probe(reel)).toMatchObject({ codec: 'pcm_f32le', rate: 48_000, channels: 2, seconds: 1 });
  expect(readWav(reel).markers).toEqual([24_000]);
});

test('an export is copied to a card', async ({ onWindows, folder, drive }) => {
  await onWindows('sampler', 'export', 'rample', SOUNDS, '--out', 'Ausgabe ü');
  const exported = filesIn(path.join(folder, 'Ausgabe ü'));
  expect(await onWindows('sampler', 'copy', 'Ausgabe ü', DRIVE)).toMatchObject({ errors: [] });
  expect(filesIn(drive)).toEqual(exported);
  expect(exported.map((name) => probe(path.join(drive, name)))).toMatchObject(
    NAMES.map(() => ({ codec: 'pcm_s16le', rate: 44_100, channels: 1, seconds: 0.5 })),
  );
  for (const name of exported)
    expect(readFileSync(path.join(drive, name))).toEqual(
      readFileSync(path.join(folder, 'Ausgabe ü', name)),
    );
});
