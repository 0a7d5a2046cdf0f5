import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { createClient, type Client } from '#shared/contract/client.ts';
import type { Result } from '#shared/errors.ts';

export const PROJECT = path.resolve(import.meta.dirname, '..');
const LAUNCHER = path.join(PROJECT, 'bin/podferry.cjs');

export type Variables = Record<string, string>;

/** Rejects unless the program succeeds. */
export function run(
  program: string,
  words: string[],
  variables: Variables = {},
): Promise<{ stdout: string; stderr: string }> {
  return promisify(execFile)(program, words, {
    env: { ...process.env, ...variables },
    maxBuffer: Infinity,
  });
}

export async function podferry<Value = unknown>(home: string, ...words: string[]): Promise<Value> {
  return JSON.parse(
    (await run(process.execPath, [LAUNCHER, ...words, '--json'], { PODFERRY_HOME: home })).stdout,
  ) as Value;
}

/** The peak resident memory of a command, worker threads included, by GNU time. */
export async function peakOf(
  home: string,
  words: string[],
  variables: Variables = {},
): Promise<{ megabytes: number; stdout: string }> {
  const { stdout, stderr } = await run('time', ['-f', '%M', process.execPath, LAUNCHER, ...words], {
    ...variables,
    PODFERRY_HOME: home,
  });
  return { megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6, stdout };
}

/** A figure counts only if the work was really done. */
export function check(what: string, found: unknown, wanted: unknown): void {
  if (found !== wanted) throw new Error(`${what}: ${String(found)} instead of ${String(wanted)}.`);
}

export interface Served extends Pick<Client, 'call'> {
  url: string;
  usage: () => { megabytes: number; cpuSeconds: number };
  /** The longest stall of the main thread during the work. It needs `probe`. */
  stallMs: (work: () => Promise<unknown>) => Promise<number>;
}

export async function withServer<Value>(
  home: string,
  work: (served: Served) => Promise<Value>,
  { probe = false } = {},
): Promise<Value> {
  const flags = probe ? ['--import', path.join(import.meta.dirname, 'stall-probe.ts')] : [];
  const child = spawn(process.execPath, [...flags, LAUNCHER, 'serve', '--json'], {
    env: { ...process.env, PODFERRY_HOME: home },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  async function stall(): Promise<number> {
    child.send('stall');
    return (await once(child, 'message'))[0] as number;
  }
  try {
    const [line] = (await Promise.race([
      once(createInterface(child.stdout as Readable), 'line'),
      exited,
    ])) as [string];
    const { url } = JSON.parse(line) as { url: string };
    const { call } = createClient({
      subscribe: () => () => undefined,
      dispatch: async (channel, input) =>
        (
          await fetch(`${url}api/call/${channel}`, { method: 'POST', body: JSON.stringify(input) })
        ).json() as Promise<Result<unknown>>,
    });
    return await work({
      url,
      call,
      usage: () => usageOf(child.pid ?? 0),
      stallMs: (during) => stall().then(during).then(stall),
    });
  } finally {
    child.kill('SIGINT');
    await exited;
  }
}

const TICKS_A_SECOND = 100;

function usageOf(pid: number): ReturnType<Served['usage']> {
  const kibibytes = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/.*\) /, '')
    .split(' ')
    .slice(11);
  return {
    megabytes: (Number(kibibytes) * 1024) / 1e6,
    cpuSeconds: (Number(user) + Number(system)) / TICKS_A_SECOND,
  };
}
