import { buffer } from 'node:stream/consumers';
import { Command, InvalidArgumentError } from 'commander';
import { createClient, type Client } from '#shared/contract/client.ts';
import { openApp, type App } from '../core/app.ts';
import { resolveHome, type Home } from '../core/platform/home.ts';
import { decodeText } from '../core/platform/text/decode.ts';
import { nodeHost } from './node-host.ts';
import { printable, printOutcome, warn, type Outcome } from './output.ts';
import { drawProgress } from './progress.ts';

interface GlobalOptions {
  home?: string;
  json?: boolean;
}

export class CliCommand extends Command {
  override createCommand(name?: string): CliCommand {
    return new CliCommand(name);
  }

  /** Like `action`, inside `withLibrary`. `work` gets the client, and then commander's arguments. */
  libraryAction(work: (client: Client, ...given: never[]) => Promise<Outcome>): this {
    return this.action((...given) =>
      withLibrary(this, (client) => work(client, ...(given as never[]))),
    );
  }
}

export function homeOf(command: Command): Home {
  return resolveHome(command.optsWithGlobals<GlobalOptions>().home);
}

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<GlobalOptions>().json === true;
}

export function report(command: Command, outcome: Outcome): void {
  printOutcome(outcome, wantsJson(command));
}

/** Returns a function that stops listening. */
export function onInterrupt(listener: () => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
  };
}

/** Opens the app for one command. Ctrl-C cancels its jobs and aborts the signal. */
export async function withApp(
  command: Command,
  work: (app: App, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const app = openApp({ home: homeOf(command), host: nodeHost, resident: false });
  const interrupted = new AbortController();
  const stopListening = onInterrupt(() => {
    interrupted.abort();
    app.services.jobs.close();
  });
  try {
    await work(app, interrupted.signal);
  } finally {
    await app.close();
    stopListening();
  }
}

/** Opens the library for one command, shows its progress, and reports. */
export function withLibrary(
  command: Command,
  work: (client: Client) => Promise<Outcome>,
): Promise<void> {
  return withApp(command, async (app) => {
    const client = createClient(app);
    client.on('jobs.changed', drawProgress);
    client.on('downloads.commandFailed', ({ message }) => console.error(printable(message)));
    client.on('podping.delayed', ({ message }) => warn(message));
    report(command, await work(client));
  });
}

export async function readStandardInput(): Promise<string> {
  return decodeText(await buffer(process.stdin));
}

export async function showIdOf(
  client: Client,
  name: string | undefined,
): Promise<string | undefined> {
  return name === undefined ? undefined : (await client.call('shows.find', { name })).id;
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    const range = max === Number.MAX_SAFE_INTEGER ? `${min} up` : `${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number from ${range}.`);
  };
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (text.trim() !== '' && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}
