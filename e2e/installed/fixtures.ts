import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { makeTempFolder, removeFolder } from '#testing/folders.ts';
import { test as base } from '../cli/podferry.ts';
import { makeBarePath } from './bare-machine.ts';

export const PROJECT = path.resolve(import.meta.dirname, '../..');

/** `npm run` puts the project's own Node first, which a user does not have. */
export const USUAL_PATH = process.env.PATH.split(path.delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(path.delimiter);

/** What the outer npm says of itself and of this project, and what the outer tests were given. */
const INHERITED =
  /^(npm_(?!config_)|npm_config_(node_gyp|python|local_prefix)$|PODFERRY_(?!LOOPBACK)|PYTHON$|(WAYLAND_)?DISPLAY$)/;

/** A user's terminal in a folder, with no display. */
export function terminalIn(cwd: string, PATH = USUAL_PATH) {
  const own = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  const env = { ...Object.fromEntries(own), PATH, PODFERRY_HOME: path.join(cwd, 'home') };
  const options = { cwd, env };
  const run = async (program: string, ...words: string[]) =>
    (await promisify(execFile)(program, words, options)).stdout.trim();
  return { options, run };
}

export const test = base.extend<object, { barePath: string }>({
  barePath: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const folder = makeTempFolder();
      await provide(makeBarePath(folder));
      removeFolder(folder);
    },
    { scope: 'worker' },
  ],
});
