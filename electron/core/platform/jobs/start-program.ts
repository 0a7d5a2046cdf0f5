import { spawn, type SpawnOptions } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { Readable, type Writable } from 'node:stream';
import { Worker } from 'node:worker_threads';

export interface Program {
  /** Null unless `stdio` asks for a pipe. */
  stdin: Writable | null;
  stdout: Readable;
  stderr: Readable;
  kill: () => void;
  /** Its exit status, the signal that ended it, or why it could not be started. */
  ended: Promise<number | string | Error>;
}

const THREAD_SOURCE = `
  const { parentPort, workerData } = require('node:worker_threads');
  const child = require('node:child_process').spawn(...workerData);
  if (child.stdin) process.stdin.pipe(child.stdin).on('error', () => {});
  child.stdout?.pipe(process.stdout);
  child.stderr?.pipe(process.stderr);
  child.on('error', (error) => { throw error; });
  child.on('close', (status, signal) => {
    parentPort.postMessage(status ?? signal);
    if (child.killed) process.exit();
    parentPort.unref();
    // Input that is still open would keep the thread alive.
    if (child.stdin) setTimeout(() => process.exit(), 200).unref();
  });
  parentPort.on('message', () => {
    child.stdout?.destroy();
    if (!child.kill('SIGKILL')) process.exit();
  });`;

let mustStayResponsive = false;

/** For a process with a window or a tray. A single command may as well wait, and saves a thread. */
export function neverBlockOnStart(): void {
  mustStayResponsive = true;
}

/**
 * A new process closes its copies of our open files, and Node waits for that. On a FUSE share that
 * hangs, such as sshfs or GVFS, closing never ends.
 */
export async function startingMayBlock(): Promise<boolean> {
  if (!mustStayResponsive || process.platform !== 'linux') return false;
  return / - fuse(blk)?[. ]/.test(await readFile('/proc/self/mountinfo', 'utf8').catch(() => ''));
}

/** Starts a program with no shell. Where that may block, a thread of its own does the waiting. */
export async function startProgram(
  program: string,
  words: string[],
  given: SpawnOptions,
): Promise<Program> {
  const options: SpawnOptions = { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true, ...given };
  if (await startingMayBlock()) return startOnThread([program, words, options]);
  const child = spawn(program, words, options);
  return {
    stdin: child.stdin,
    stdout: child.stdout ?? Readable.from([]),
    stderr: child.stderr ?? Readable.from([]),
    kill: () => void child.kill('SIGKILL'),
    ended: new Promise((resolve) => {
      child.on('error', resolve).on('close', (status, signal) => resolve(status ?? String(signal)));
    }),
  };
}

function startOnThread(workerData: [string, string[], SpawnOptions]): Program {
  const thread = new Worker(THREAD_SOURCE, {
    workerData,
    eval: true,
    execArgv: [],
    stdin: workerData[2].stdio?.[0] === 'pipe',
    stdout: true,
    stderr: true,
  });
  let end: number | string | Error = 'SIGKILL';
  const record = (result: typeof end): void => void (end = result);
  thread.on('message', record).on('error', record);
  return {
    stdin: thread.stdin,
    stdout: thread.stdout,
    stderr: thread.stderr,
    kill: () => thread.postMessage(null),
    // A turn later, so that the last of its output has been read.
    ended: new Promise((resolve) => thread.on('exit', () => setImmediate(() => resolve(end)))),
  };
}
