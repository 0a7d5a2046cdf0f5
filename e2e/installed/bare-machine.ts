import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { writeFileIn } from '#testing/folders.ts';
import { findPrograms } from '#testing/programs.ts';

/** Node 20 came with this npm, which ignores `allowScripts`. */
const OLDEST = { dependencies: { node: '20', npm: '10.8.2' }, allowScripts: { node: true } };
/** npm runs scripts through `sh` and `env`, and the ffmpeg package's script is `chmod`. */
const SYSTEM_TOOLS = ['sh', 'env', 'chmod'];

/** Fills the folder from the registry, and returns a PATH with no Python, make or compiler on it. */
export function makeBarePath(folder: string) {
  writeFileIn(folder, 'package.json', JSON.stringify(OLDEST));
  execFileSync('npm', ['install', '--prefer-offline', '--no-audit'], { cwd: folder });
  const bin = path.join(folder, 'bin');
  mkdirSync(bin);
  for (const name of ['node', 'npm'])
    symlinkSync(path.join(folder, 'node_modules/.bin', name), path.join(bin, name));
  for (const name of SYSTEM_TOOLS) symlinkSync(findPrograms(name)[0], path.join(bin, name));
  return bin;
}
