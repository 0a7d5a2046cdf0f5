// Repairs the lock file after `npm install`, and builds Podferry when npm packs or links it, which
// an install from a git URL does too.
// Plain JavaScript with no dependencies, like bootstrap.js.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { restoreGypfile } from './restore-gypfile.js';

/** What npm says of the install that called this must not steer the ones started here. */
const OUTER =
  /^npm_(package_resolved|config_(global|location|force|save|omit|include|dry_run|install_links))$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER.test(name)));
const run = (command, cwd) => execSync(command, { cwd, env, stdio: ['ignore', 2, 2] });
const build = () => run('node scripts/bootstrap.js scripts/build.ts');

/**
 * For `npm install -g <git URL>`, npm sets the half-made installation aside, and links its place to
 * this clone, which it then deletes (https://github.com/npm/cli/issues/6984). This is that link.
 */
function doomedLink() {
  const { _PACOTE_NO_PREPARE_: isClone, npm_config_global_prefix: prefix } = process.env;
  if (!isClone || !prefix) return undefined;
  const link = path.join(
    prefix,
    process.platform === 'win32' ? '' : 'lib',
    'node_modules/podferry',
  );
  return fs.existsSync(link) && fs.realpathSync(link) === fs.realpathSync('.') ? link : undefined;
}

function putBack(place) {
  const parent = path.dirname(place);
  const aside = fs.readdirSync(parent).find((name) => /^\.podferry-\w{8}$/.test(name));
  fs.unlinkSync(place);
  if (aside) fs.renameSync(path.join(parent, aside), place);
  else fs.mkdirSync(place);
}

/** npm was unpacking them while the link was there, so files may be missing. It runs their scripts. */
function reinstallDependencies(place) {
  const manifests = ['package.json', 'package-lock.json'];
  for (const name of manifests) fs.copyFileSync(name, path.join(place, name));
  run('npm ci --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error', place);
  for (const name of manifests) fs.rmSync(path.join(place, name));
}

restoreGypfile('package-lock.json');

const place = doomedLink();
if (place) {
  putBack(place);
  build();
  reinstallDependencies(place);
} else if (process.env.npm_package_resolved) {
  // That is unset for `npm ci` and `npm install` in a checkout, which need no build.
  build();
}
