import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { readWav, writeWav } from '#testing/wav.ts';
import { test } from './podferry.ts';

test('sounds are joined into a reel and copied to a card', async ({ podferry, folder }) => {
  for (const name of ['in/a.wav', 'in/b.wav']) writeWav(folder, name, { seconds: 0.5 });
  writeFileIn(folder, 'in/c.wav', 'damaged');
  mkdirSync(path.join(folder, 'card'));

  expect(
    await podferry.json(
      'sampler',
      'export',
      'morphagene',
      'in',
      '--out',
      'out',
      '--splices',
      'files',
    ),
  ).toMatchObject({
    status: 1,
    value: {
      files: [{ path: 'mg1.wav', source: path.join(folder, 'in/a.wav') }],
      errors: [{ code: 'not-audio' }],
    },
  });
  expect(
    (await podferry.value('sampler', 'copy', 'out', 'card', '--dry-run')).actions,
  ).toMatchObject([{ kind: 'add', path: 'mg1.wav', episodeId: null }]);
  expect(filesIn(path.join(folder, 'card'), { hidden: true })).toEqual([]);
  expect((await podferry.run('sampler', 'copy', 'out', 'card')).status).toBe(0);
  expect(readWav(path.join(folder, 'card/mg1.wav')).markers).toEqual([24_000]);
  for (const wrong of [
    ['nope', 'in'],
    ['rample', 'in', '--splices', 'grid:0'],
  ]) {
    expect((await podferry.run('sampler', 'export', ...wrong, '--out', 'x')).status).toBe(2);
  }
});
