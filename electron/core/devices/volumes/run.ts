import { execFile } from 'node:child_process';

const TIMEOUT_MS = 120_000;

/** Runs one of the system's tools, with no shell. It rejects with what the tool complained of. */
export function run(
  command: string,
  words: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<string> {
  const options = { timeout: TIMEOUT_MS, windowsHide: true, env: { ...process.env, ...env } };
  return new Promise((resolve, reject) => {
    execFile(command, words, options, (error, stdout, stderr) => {
      if (error) reject(new Error(stderr.trim() || error.message, { cause: error }));
      else resolve(stdout.trim());
    });
  });
}
