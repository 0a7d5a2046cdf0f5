// Installs what is missing, then runs a script on the project's own Node.
// Plain JavaScript with no dependencies: on a fresh clone, Node 20 is all there is.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function fail(message) {
  console.error(message);
  process.exit(1);
}

function readJson(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : null;
}

function projectNode() {
  return ['node.exe', 'node']
    .map((name) => path.resolve('node_modules/node/bin', name))
    .find(existsSync);
}

function packagesAreCurrent() {
  const wanted = Object.entries(readJson('package-lock.json').packages);
  return wanted
    .filter(([folder, { optional, devOptional }]) => folder !== '' && !optional && !devOptional)
    .every(([folder, { version }]) => readJson(`${folder}/package.json`)?.version === version);
}

function installPackages() {
  console.error('Installing packages. The first time takes a minute or two.');
  // `npm ci` empties node_modules, and the Node that is running this may live there.
  const verb = projectNode() ? 'install --no-save' : 'ci';
  const command = `npm ${verb} --include=dev --no-audit --no-fund --loglevel=error`;
  const { status } = spawnSync(command, { shell: true, stdio: ['inherit', 2, 2] });
  if (status !== 0) fail(`"npm ${verb}" failed. Its own message is above.`);
}

if (Number.parseInt(process.versions.node, 10) < 20) fail('Podferry needs Node 20 or later.');
if (!projectNode() || !packagesAreCurrent()) installPackages();
const node =
  projectNode() ??
  fail('The package "node" did not install its binary. Allow its install script and try again.');

const PATH = [path.dirname(node), path.resolve('node_modules/.bin'), process.env.PATH];
process.env.PATH = PATH.join(path.delimiter);
const child = spawn(node, process.argv.slice(2), { stdio: 'inherit' });
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
child.on('exit', (code) => process.exit(code ?? 1));

// A signal sent to npm ends only the shell in between, and would leave the app running.
const parent = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === parent) return;
  clearInterval(watch);
  child.kill('SIGTERM');
}, 500);
