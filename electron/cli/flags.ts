import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Client } from '#shared/contract/client.ts';
import { channels, type ChannelName, type InputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { describeIssues } from '#shared/validation.ts';

/** The flag that changes one setting. */
export interface Flag<Value> {
  /** As commander takes it, such as `--hours <h>`. */
  usage: string;
  help: string;
  /** `earlier` is what the same flag gave before, if it is repeated. */
  parse: (text: string, earlier?: Value) => Value;
  format?: (value: Value) => string;
  /** Keeps it out of `--reset`. */
  hasNoDefault?: true;
}

/** A flag for each field, so that a new field without one does not compile. */
export type Flags<Values> = { [Name in keyof Required<Values>]: Flag<Required<Values>[Name]> };

export type FlagTable = Record<string, Pick<Flag<unknown>, 'usage' | 'help' | 'hasNoDefault'>>;

const nameOf = ({ usage }: { usage: string }): string => new Option(usage).name();

/** Adds the flags and `--reset`, which also takes the names of `groups` of flags. */
export function addFlags(command: Command, tables: readonly FlagTable[], groups: string[]): void {
  const flags = tables.flatMap((table) => Object.values(table)) as Flag<unknown>[];
  for (const { usage, help, parse } of flags) {
    // In a box, because commander turns null into an empty string.
    command.option(usage, help, (text, earlier?: { value: unknown }) => ({
      value: parse(text, earlier?.value),
    }));
  }
  command.option(
    '--reset <flag>',
    `put a setting back to its default: a flag's name without dashes, or ${groups.join(' or ')}; repeatable`,
    (text, earlier?: string[]) => {
      const names = flags.filter((flag) => !flag.hasNoDefault).map(nameOf);
      return [...(earlier ?? []), oneOf([...groups, ...names])(text.replace(/^--/, ''))];
    },
  );
}

export function isReset(command: Command, flagOrGroup: { usage: string } | string): boolean {
  const name = typeof flagOrGroup === 'string' ? flagOrGroup : nameOf(flagOrGroup);
  return command.opts<{ reset?: string[] }>().reset?.includes(name) ?? false;
}

/** The values that were given. A flag that is reset, by itself or with its `group`, gives its default. */
export function readFlags<Values>(
  command: Command,
  flags: Flags<Values>,
  defaults: Partial<NoInfer<Values>>,
  group = '',
): Partial<Values> {
  const entries = Object.entries(flags as FlagTable).flatMap(([field, flag]) => {
    const given = command.getOptionValue(new Option(flag.usage).attributeName()) as
      { value: unknown } | undefined;
    if (given) return [[field, given.value]];
    const isDefault = isReset(command, flag) || isReset(command, group);
    return isDefault ? [[field, defaults[field as keyof Values]]] : [];
  });
  return Object.fromEntries(entries) as Partial<Values>;
}

/** A row for each of the values, under its flag's name. */
export function flagRows<Values>(flags: Flags<Values>, values: Partial<Values>): string[][] {
  return Object.entries(flags as Record<string, Flag<unknown>>).flatMap(([field, flag]) => {
    const value = values[field as keyof Values];
    return value === undefined ? [] : [[nameOf(flag), (flag.format ?? formatValue)(value)]];
  });
}

function formatValue(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  return [value ?? []].flat().map(String).join(', ') || 'none';
}

/** A request whose input is checked now, so that a command can check all its changes before making any. */
export function checkedRequest<Name extends ChannelName>(
  channel: Name,
  input: InputOf<Name>,
): (client: Client) => Promise<unknown> {
  const { error } = channels[channel].input.safeParse(input);
  if (error) throw new AppError('invalid-input', describeIssues(error));
  return ({ call }) => call(channel, input);
}

export function oneOf<Word extends string>(words: readonly Word[]): (text: string) => Word {
  return (text) => {
    const word = words.find((each) => each === text);
    if (word !== undefined) return word;
    throw new InvalidArgumentError(`Give one of: ${words.join(', ')}.`);
  };
}

export function toggle(name: string, help: string): Flag<boolean> {
  return { usage: `${name} <on|off>`, help, parse: (text) => oneOf(['on', 'off'])(text) === 'on' };
}

/** Lets a word stand for a value that the parser cannot give, such as "none" for null. */
export function orWord<Value, const Meaning>(
  word: string,
  meaning: Meaning,
  parse: (text: string) => Value,
): (text: string) => Value | Meaning {
  return (text) => {
    if (text === word) return meaning;
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      throw new InvalidArgumentError(error.message.replace(/\.$/, `, or "${word}".`));
    }
  };
}

export function orNone<Value>(parse: (text: string) => Value): (text: string) => Value | null {
  return orWord('none', null, parse);
}

export function repeatable<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...new Set([...earlier, parse(text)])];
}

export function textOfLength(min: number, max: number): (text: string) => string {
  return (text) => {
    const trimmed = text.trim();
    if (trimmed.length >= min && trimmed.length <= max) return trimmed;
    throw new InvalidArgumentError(`Give ${min} to ${max} characters.`);
  };
}
