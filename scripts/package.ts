// Packages the last build for this system. With --dir, as a folder instead of installers.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { build, type Configuration } from 'electron-builder';

const { PODFERRY_ELECTRON: executable, PODFERRY_HOMEPAGE: homepage } = process.env;
const { dir, out } = parseArgs({
  options: { dir: { type: 'boolean' }, out: { type: 'string' } },
}).values;

function electronAt(file: string): Configuration {
  const electronDist = path.dirname(file.replace(/(?<=\.app)\/Contents\/.*/, ''));
  const electronVersion = readFileSync(path.join(electronDist, 'version'), 'utf8').trim();
  return { electronDist, electronVersion };
}

await build({
  dir,
  publish: 'never',
  config: {
    ...(executable ? electronAt(executable) : {}),
    ...(homepage ? { extraMetadata: { homepage } } : {}),
    ...(out ? { directories: { output: out } } : {}),
  },
});
