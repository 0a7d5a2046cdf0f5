import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { messageOf } from '#shared/errors.ts';
import { explainFallback, launchDesktop, launchWeb, onStop, usableElectron } from './launch.ts';

/** An Electron that lacks a library, its sandbox or its display dies well within this time. */
const START_UP_MS = 10_000;
/** How the dynamic loader exits when a shared library is missing. */
const MISSING_LIBRARY = 127;

const words = process.argv.slice(2);
const stopping = new AbortController();
let running: ChildProcess | undefined;

async function endOf(child: ChildProcess): Promise<number | NodeJS.Signals> {
  running = child;
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  return code ?? signal;
}

/** Undefined when Electron does not run here. */
async function tryDesktop(): Promise<number | NodeJS.Signals | undefined> {
  const electron = usableElectron();
  if (electron === undefined) return undefined;
  const started = Date.now();
  try {
    const end = await endOf(launchDesktop(electron, words));
    const crashed = end === MISSING_LIBRARY || /^SIG(TRAP|ABRT|SEGV|ILL)$/.test(String(end));
    if (!crashed || stopping.signal.aborted || Date.now() - started > START_UP_MS) return end;
    explainFallback(`Electron could not start (${end})`);
  } catch (error) {
    explainFallback(`Electron could not start (${messageOf(error)})`);
  }
  return undefined;
}

await import('./build.ts');
// Electron quits in good order on its first signal only, and Ctrl-C has sent it one already.
onStop((signal) => {
  const wasTyped = signal === 'SIGINT' && process.stdin.isTTY;
  if (!stopping.signal.aborted && !wasTyped) running?.kill(signal);
  stopping.abort();
});
const end = (await tryDesktop()) ?? (await endOf(launchWeb(words)));
process.exitCode = typeof end === 'number' ? end : 1;
