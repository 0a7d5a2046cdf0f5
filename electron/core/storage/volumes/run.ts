import { execFile } from 'node:child_process';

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

function execute([program, words, env]: Command, timeout: number): Promise<string> {
  const options = { timeout, windowsHide: true, env: { ...process.env, ...env } };
  return new Promise((resolve, reject) => {
    execFile(program, words, options, (error, stdout, stderr) => {
      if (error) reject(new Error(stderr.trim() || error.message, { cause: error }));
      else resolve(stdout.trim());
    });
  });
}
