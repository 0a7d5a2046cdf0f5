import { InvalidArgumentError, type Command } from 'commander';
import { createClient, type Client } from '#shared/contract/client.ts';
import { openApp } from '../core/app.ts';
import { resolveHome, type Home } from '../core/platform/home.ts';
import { nodeHost } from './node-host.ts';
import { printable, printOutcome, warn, type Outcome } from './output.ts';
import { drawProgress } from './progress.ts';

interface GlobalOptions {
  home?: string;
  json?: boolean;
}

export function homeOf(command: Command): Home {
  return resolveHome(command.optsWithGlobals<GlobalOptions>().home);
}

export function report(command: Command, outcome: Outcome): void {
  printOutcome(outcome, command.optsWithGlobals<GlobalOptions>().json === true);
}

/** Returns a function that stops listening. */
export function onInterrupt(listener: () => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
  };
}

/** Opens the library for one command, shows its progress, lets Ctrl-C cancel it, and reports. */
export async function withLibrary(
  command: Command,
  work: (client: Client) => Promise<Outcome>,
): Promise<void> {
  const app = openApp({ home: homeOf(command), host: nodeHost, resident: false });
  const client = createClient(app);
  client.on('jobs.changed', drawProgress);
  client.on('downloads.commandFailed', ({ message }) => console.error(printable(message)));
  client.on('podping.delayed', ({ message }) => warn(message));
  const stopListening = onInterrupt(() => app.services.jobs.close());
  try {
    report(command, await work(client));
  } finally {
    await app.close();
    stopListening();
  }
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
