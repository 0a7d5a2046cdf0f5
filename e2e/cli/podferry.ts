import { execFile } from 'node:child_process';
import path from 'node:path';
import { test as base } from '@playwright/test';
import { startFeedServer, type FeedServer } from '#testing/feed-server.ts';
import { makeTempFolder, removeFolder } from '#testing/folders.ts';
import { allowPrograms } from '#testing/programs.ts';

export const LAUNCHER = path.resolve(import.meta.dirname, '../../bin/podferry.cjs');

export function createRunner(folder: string) {
  // Other tests convert with the bundled ffmpeg, which is old. These try a newer one, if there is one.
  allowPrograms('ffmpeg');
  const env = { ...process.env, PODFERRY_HOME: path.join(folder, 'home') };
  const run = (...words: string[]) =>
    new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
      execFile(
        process.execPath,
        [LAUNCHER, ...words],
        { cwd: folder, env },
        (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
  const json = async (...words: string[]) => {
    const { status, stdout } = await run(...words, '--json');
    return { status, value: JSON.parse(stdout) };
  };
  return { env, run, json, value: async (...words: string[]) => (await json(...words)).value };
}

/** The built command line, run from a scratch folder on a library of its own. */
export const test = base.extend<{
  folder: string;
  server: FeedServer;
  podferry: ReturnType<typeof createRunner>;
}>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  folder: async ({}, provide) => {
    const folder = makeTempFolder();
    await provide(folder);
    removeFolder(folder);
  },
  // eslint-disable-next-line no-empty-pattern -- as above
  server: async ({}, provide) => {
    const server = await startFeedServer();
    await provide(server);
    server.close();
  },
  podferry: ({ folder }, provide) => provide(createRunner(folder)),
});
