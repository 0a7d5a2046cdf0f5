import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { Database } from '../../electron/core/platform/db/database.ts';
import { test } from './podferry.ts';

test('playlists are listed and exported', async ({ podferry, server, folder }) => {
  await podferry.run(
    'add',
    server.publish({ title: 'Tides', episodes: [{ title: 'Neap' }, { title: 'Spring' }] }),
  );
  await podferry.run('download');
  // Playlists are made in the window.
  const db = new Database(path.join(podferry.env.PODFERRY_HOME, 'library.db'));
  db.run("INSERT INTO playlists VALUES ('all', 'Everything', '{}')");
  db.close();

  expect(await podferry.value('playlist', 'list')).toMatchObject([
    { id: 'queue', rule: null, count: 0 },
    { name: 'Everything', count: 2 },
  ]);
  const printed = await podferry.run('playlist', 'export', 'everything', '--base', '/sd');
  expect(printed.stdout).toMatch(/^#EXTM3U\n.+Spring\n\/sd\/Tides\/.+\n.+Neap\nhttp.+\n$/);
  const saved = await podferry.run('playlist', 'export', 'all', 'out.m3u', '--downloaded');
  expect(saved.stderr).toContain('Left out 1 episode');
  expect(readFileSync(path.join(folder, 'out.m3u'), 'utf8')).toMatch(/Spring\.mp3\n$/);
  expect(await podferry.json('playlist', 'export', 'nope')).toMatchObject({
    status: 1,
    value: { error: { code: 'not-found' } },
  });
});
