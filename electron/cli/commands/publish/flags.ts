import type { CliCommand } from '../../command.ts';

/** A command whose first argument names a show. */
export function named(publish: CliCommand, name: string, description: string): CliCommand {
  return publish.command(name).description(description).argument('<name>');
}
