import type { Command } from 'commander';

/** A command whose first argument names a show. */
export function named(publish: Command, name: string, description: string): Command {
  return publish.command(name).description(description).argument('<name>');
}
