import type { Command } from 'commander';

/** A command whose first argument names a show. */
export function named(publish: Command, name: string, description: string): Command {
  return publish.command(name).description(description).argument('<name>');
}

/** Leaves out the flags that were not given, so that they change nothing. */
export function given<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}
