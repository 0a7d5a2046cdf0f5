#!/usr/bin/env node
// Runs the built command line, handing over to the bundled Node where the system's is too old.
const { spawn } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');

const OLDEST_NODE = 22;
const program = path.join(__dirname, '..', 'dist', 'cli.cjs');

function fail(message) {
  console.error(`podferry: ${message}`);
  process.exit(1);
}

function bundledNode() {
  try {
    const folder = path.join(path.dirname(require.resolve('node/package.json')), 'bin');
    return ['node.exe', 'node'].map((name) => path.join(folder, name)).find(existsSync);
  } catch {
    return undefined;
  }
}

function handOver(node) {
  const child = spawn(node, [__filename, ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`could not start ${node}: ${error.message}`));
  child.on('exit', (code) => process.exit(code ?? 1));
}

if (!existsSync(program)) fail('not built yet. Run "npm run build" first.');
if (Number.parseInt(process.versions.node, 10) >= OLDEST_NODE) {
  const cache = require('node:module').enableCompileCache?.().directory;
  // Worker threads find it only there.
  if (cache) process.env.NODE_COMPILE_CACHE ??= cache;
  require(program);
} else {
  handOver(
    bundledNode() ?? fail(`needs Node ${OLDEST_NODE} or later. Run "npm install" to get one.`),
  );
}
