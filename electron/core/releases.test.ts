import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { contentsOf, RELEASES } from '#testing/releases.ts';

test.each(readdirSync(RELEASES))('what version %s stored opens whole', async (version) => {
  const folder = tempFolder();
  cpSync(path.join(RELEASES, version), folder, { recursive: true });
  const app = openTestApp({ home: path.join(folder, 'home') });
  const stored = JSON.parse(readFileSync(path.join(folder, 'contents.json'), 'utf8'));
  expect(await contentsOf(app, folder)).toMatchObject(stored);

  const exported = await app.call('packs.export', { packId: stored.packs[0].id });
  const uploaded = await app.call('publish.upload', { show: 'mine', to: tempFolder() });
  expect([exported.files.length, uploaded.errors]).toEqual([1, []]);
});
