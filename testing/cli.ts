import { CommanderError } from 'commander';
import { vi } from 'vitest';
import { CliCommand } from '../electron/cli/command.ts';
import { nodeHost } from '../electron/cli/node-host.ts';
import { EXIT, printFailure } from '../electron/cli/output.ts';
import { toFailure } from '../electron/core/platform/failure.ts';
import { testHost } from './core.ts';

nodeHost.workerFile = testHost.workerFile;

/** Runs commands in this process, which is much quicker than starting the built program. */
export function commandLine(home: string, ...groups: ((program: CliCommand) => void)[]) {
  async function run(...words: string[]) {
    const output = { stdout: '', stderr: '' };
    const spies = [
      vi.spyOn(console, 'log').mockImplementation((text) => (output.stdout += text)),
      vi.spyOn(console, 'error').mockImplementation((text) => (output.stderr += text)),
    ];
    const program = new CliCommand()
      .option('--home <folder>')
      .option('--json')
      .configureOutput({ writeErr: (text) => (output.stderr += text) })
      .exitOverride();
    for (const add of groups) add(program);
    await program.parseAsync(['--home', home, ...words], { from: 'user' }).catch((error) => {
      if (error instanceof CommanderError) process.exitCode = EXIT.usage;
      else printFailure(toFailure(error), false);
    });
    const status = process.exitCode ?? EXIT.success;
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
    return { status, ...output };
  }
  async function value(...words: string[]) {
    const { status, stdout, stderr } = await run(...words, '--json');
    if (status !== EXIT.success) throw new Error(stderr || stdout);
    return JSON.parse(stdout);
  }
  return { run, value };
}
