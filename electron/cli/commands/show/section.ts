import type { Client } from '#shared/contract/client.ts';
import type { Show } from '#shared/contract/library.ts';
import type { CliCommand } from '../../command.ts';
import type { FlagTable } from '../../flags.ts';

export interface ShowContext {
  client: Client;
  command: CliCommand;
  show: Show;
}

export interface ShowChanges {
  /** Made with `checkedRequest`. */
  requests: ((client: Client) => Promise<unknown>)[];
  warnings?: string[];
}

/** Settings of a show that are stored together. `show set` is made of these. */
export interface ShowSection {
  flags: FlagTable;
  /** A word for `--reset` that stands for all its flags. */
  group?: string;
  /** Reads and checks the flags, and changes nothing. */
  plan: (context: ShowContext) => ShowChanges | Promise<ShowChanges>;
  /** The fields that it adds to the JSON, and its rows for people. */
  describe: (context: ShowContext) => ShowDescription | Promise<ShowDescription>;
}

interface ShowDescription {
  json: object;
  rows: string[][];
}
