import { once } from 'node:events';
import * as fs from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { onUserDisk } from '../../platform/files/user-disk.ts';
import { endsWithin } from '../../platform/jobs/ends-within.ts';

/** The part of `node:fs/promises` that detection uses. */
export interface Reader {
  stat: (file: string) => Promise<{ dev: number; mode: number }>;
  lstat: (file: string) => Promise<{ mode: number; size: number }>;
  statfs: (file: string) => Promise<{ bsize: number; blocks: number; bavail: number }>;
  readdir: (folder: string) => Promise<string[]>;
  readFile: (file: string) => Promise<Uint8Array>;
}

interface Request {
  method: keyof Reader;
  file: string;
}

interface Answer {
  value?: unknown;
  error?: { code?: string; message: string };
}

const TIMEOUT_MS = 3000;
/** How long a call may hold up those on other drives, and the timeout for a drive known to be slow. */
const BRIEF_MS = 250;

const THREAD_SOURCE = `
  const fs = require('node:fs');
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', ({ method, file }) => {
    try {
      parentPort.postMessage({ value: fs[method + 'Sync'](file) });
    } catch ({ code, message }) {
      parentPort.postMessage({ error: { code, message } });
    }
  });`;

const idleThreads: Worker[] = [];
const lastCalls = new Map<string, Promise<unknown>>();
/** Roots whose last call timed out, and whether that call is still running. */
const slowRoots = new Map<string, 'running' | 'ended'>();
let queue: Promise<unknown> = Promise.resolve();
let isPoolWaiting = false;

/**
 * Reads below `root`, and fails with ETIMEDOUT when the drive does not respond. A call on a dead
 * network drive cannot be cancelled, and four of them would fill libuv's pool and stop all file
 * access. So these calls take one of its threads at most, and only one runs at a time for each root.
 */
export function timedReader(root: string): Reader {
  const reading =
    <Value>(method: keyof Reader) =>
    (file: string): Promise<Value> => {
      const next = (): Promise<unknown> => call(root, { method, file });
      const result = (lastCalls.get(root) ?? Promise.resolve()).then(next, next);
      lastCalls.set(root, result);
      return result as Promise<Value>;
    };
  return {
    stat: reading('stat'),
    lstat: reading('lstat'),
    statfs: reading('statfs'),
    readdir: reading('readdir'),
    readFile: reading('readFile'),
  };
}

async function call(root: string, request: Request): Promise<unknown> {
  if (slowRoots.get(root) === 'running') throw timeout(root);
  const { answer } = await send(request);
  if (!(await endsWithin(answer, slowRoots.has(root) ? BRIEF_MS : TIMEOUT_MS))) {
    slowRoots.set(root, 'running');
    const end = (): unknown => slowRoots.set(root, 'ended');
    answer.then(end, end);
    throw timeout(root);
  }
  slowRoots.delete(root);
  const { value, error } = await answer;
  if (error) throw Object.assign(new Error(error.message), error);
  return value;
}

/** Calls take turns. A thread of their own costs 10 MB, so none starts until a drive keeps a call waiting. */
function send(request: Request): Promise<{ answer: Promise<Answer> }> {
  const sent = queue.then(async () => {
    if (!isPoolWaiting && idleThreads.length === 0) {
      isPoolWaiting = true;
      const answer = onUserDisk<unknown>(() => (fs as Reader)[request.method](request.file))
        .then(
          (value) => ({ value }),
          (error: unknown) => ({ error: error as Error }),
        )
        .finally(() => (isPoolWaiting = false));
      if (await endsWithin(answer, BRIEF_MS)) return { answer };
    }
    const thread = idleThreads.pop() ?? (await startThread());
    const answer = once(thread, 'message').then(([message]) => {
      idleThreads.push(thread);
      return message as Answer;
    });
    thread.unref();
    thread.postMessage(request);
    return { answer };
  });
  queue = sent.then(({ answer }) => endsWithin(answer, BRIEF_MS)).catch(() => null);
  return sent;
}

async function startThread(): Promise<Worker> {
  const thread = new Worker(THREAD_SOURCE, { eval: true, execArgv: [] });
  await once(thread, 'online');
  return thread;
}

function timeout(root: string): Error {
  return Object.assign(new Error(`${root} is not responding.`), { code: 'ETIMEDOUT' });
}
