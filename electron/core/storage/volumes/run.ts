import { text } from 'node:stream/consumers';
import { messageOf } from '#shared/errors.ts';
import { endsWithin } from '../../platform/jobs/ends-within.ts';
import { startProgram } from '../../platform/jobs/start-program.ts';
import { unlessAborted } from '../../platform/jobs/unless-aborted.ts';

/** An eject waits for everything to be flushed. */
const TIMEOUT_MS = 120_000;
const QUERY_TIMEOUT_MS = 20_000;

export type Command = [program: string, words: string[], env?: NodeJS.ProcessEnv];

/** Runs one of the system's tools, with no shell. It rejects with what the tool complained of. */
export const run = (...command: Command): Promise<string> => execute(command, TIMEOUT_MS);

/** As `run`, for a tool that only reports. */
export const ask = (...command: Command): Promise<string> => execute(command, QUERY_TIMEOUT_MS);

/** Paths and labels go in `env`, never into the script. */
export function powerShell(script: string, env?: NodeJS.ProcessEnv): Command {
  const inUtf8 = `[Console]::OutputEncoding = [Text.Encoding]::UTF8; ${script}`;
  return ['powershell.exe', ['-NoProfile', '-NonInteractive', '-Command', inUtf8], env];
}

export async function execute(
  [program, words, env]: Command,
  timeoutMs: number,
  signal?: AbortSignal,
): Promise<string> {
  const child = await startProgram(program, words, { env: { ...process.env, ...env } });
  const result = Promise.all([child.ended, text(child.stdout), text(child.stderr)]);
  const hasEnded = await endsWithin(unlessAborted(result, signal), timeoutMs);
  if (!hasEnded || signal?.aborted) {
    child.kill();
    throw new Error(`${program} did not finish.`);
  }
  const [end, output, complaint] = await result;
  if (end === 0) return output.trim();
  throw new Error(complaint.trim() || `${program} failed (${messageOf(end)}).`, { cause: end });
}
