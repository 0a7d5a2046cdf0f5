import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { inTurn, resumes, stallsAfter } from '#testing/faulty-routes.ts';
import { filesIn, removeFolder } from '#testing/folders.ts';
import { signalsSkipReason } from '#testing/requirements.ts';
import { skipFor } from '../support/skip.ts';
import { LAUNCHER, test } from './podferry.ts';

const AUDIO = mp3('audio', 400);
const HELD = 50_000;
const V1 = { etag: '"1"' };

for (const signal of ['SIGKILL', 'SIGINT'] as const) {
  test(`a download resumes after ${signal}`, async ({ podferry, server }) => {
    if (signal === 'SIGINT') skipFor(signalsSkipReason());
    const home = podferry.env.PODFERRY_HOME;
    await podferry.run('add', server.publish({ title: 'Show', episodes: [{ title: 'A' }] }));
    server.route('/show/1.mp3', inTurn(stallsAfter(HELD, AUDIO, V1), resumes(AUDIO, V1)));
    const work = () => filesIn(home).filter((name) => /^(partial|downloads)\//.test(name));
    const held = () => work().map((name) => statSync(path.join(home, name)).size);

    const child = spawn(process.execPath, [LAUNCHER, 'download'], { env: podferry.env });
    const exit = once(child, 'exit');
    try {
      await expect.poll(held).toContain(HELD);
    } finally {
      child.kill(signal);
      await exit;
    }
    expect(await podferry.value('episodes')).toMatchObject([{ file: null }]);

    expect(await podferry.value('download')).toEqual({ downloaded: 1, errors: [] });
    expect(server.requestsFor('/show/1.mp3').map(({ headers }) => headers)).toMatchObject([
      {},
      { range: `bytes=${HELD}-`, 'if-range': V1.etag },
    ]);
    expect(work()).toEqual(['downloads/.podferry-downloads', 'downloads/Show/A.mp3']);
    const saved = readFileSync(path.join(home, 'downloads/Show/A.mp3'));
    expect(saved.subarray(-AUDIO.length).equals(AUDIO)).toBe(true);
  });
}

test('two processes on one library fetch each episode once', async ({ podferry, server }) => {
  const episodes = Array.from({ length: 6 }, () => ({ title: 'Same' }));
  await podferry.run('add', server.publish({ title: 'Show', episodes }));
  const paths = episodes.map((_, index) => `/show/${index + 1}.mp3`);
  // One process takes three at a time, so nothing is answered until both are at work.
  const waiting: (() => void)[] = [];
  for (const address of paths) {
    server.route(address, (_request, response) => {
      waiting.push(() => response.end(mp3(address)));
      if (waiting.length === paths.length) for (const answer of waiting) answer();
    });
  }
  const runs = await Promise.all([1, 2].map(() => podferry.json('download', '--all')));
  for (const run of runs) expect(run).toEqual({ status: 0, value: { downloaded: 6, errors: [] } });
  expect(paths.map((address) => server.requestsFor(address).length)).toEqual([1, 1, 1, 1, 1, 1]);
  expect(filesIn(path.join(podferry.env.PODFERRY_HOME, 'downloads'))).toHaveLength(6);
});

test('a deleted downloads folder stops downloads until it is accepted', async ({
  podferry,
  server,
}) => {
  const folder = path.join(podferry.env.PODFERRY_HOME, 'downloads');
  await podferry.run('add', server.publish({ title: 'Show', episodes: [{ title: 'A' }] }));
  await podferry.run('download');
  removeFolder(folder);
  expect(await podferry.run('download')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('podferry folder --use'),
  });
  expect((await podferry.run('folder')).status).toBe(1);
  expect(await podferry.value('folder', '--use')).toMatchObject({ path: folder, problem: null });
  expect(await podferry.value('download')).toEqual({ downloaded: 1, errors: [] });
  expect(await podferry.value('folder', '--move', 'new')).toMatchObject({ moved: 1, errors: [] });
});
