// Rebuilds on save. A change to the interface reloads the page; any other restarts the app.
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'rolldown';
import * as vite from 'vite';
import { BUNDLES } from './bundles.ts';
import { reloadOnBuild } from './dev-reload.ts';
import { launchDesktop, onStop, usableElectron } from './launch.ts';

// Unfinished code should not meet the real library.
process.env.PODFERRY_HOME ||= '.dev-home';
console.error(`The library is in ${process.env.PODFERRY_HOME}.`);

const words = process.argv.slice(2);
const electron = usableElectron();
let app: ChildProcess | undefined;

function launch(): ChildProcess {
  if (electron !== undefined) return launchDesktop(electron, words);
  return fork('scripts/dev-server.ts', words).once('message', (address: string) => {
    process.env.PODFERRY_DEV_ADDRESS = address;
  });
}

async function stopApp(): Promise<void> {
  const running = app;
  app = undefined;
  if (running?.kill()) await once(running, 'exit');
}

async function restartApp(): Promise<void> {
  await stopApp();
  const started = launch();
  app = started;
  started.on('exit', (code) => {
    if (app !== started) return;
    // Quitting ends the run. After a crash, the next save starts the app again.
    if (code === 0) process.exit();
    console.error('Podferry stopped. Save a file to start it again.');
  });
}

onStop(() => void stopApp().then(() => process.exit()));

await new Promise<void>((built) => {
  void vite.build({
    logLevel: 'warn',
    build: { watch: {}, minify: false, sourcemap: 'inline', chunkSizeWarningLimit: Infinity },
    plugins: [reloadOnBuild(), { name: 'first-build', writeBundle: () => built() }],
  });
});
let hasFailed = false;
watch(BUNDLES).on('event', async (event) => {
  if (event.code === 'START') hasFailed = false;
  if (event.code === 'ERROR') {
    hasFailed = true;
    console.error(event.error.message);
  }
  if (event.code === 'END' && !hasFailed) await restartApp();
});
