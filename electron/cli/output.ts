import type { Failure } from '#shared/errors.ts';
import { hidePasswords } from '../core/platform/text/url-login.ts';

export const EXIT = { success: 0, failure: 1, usage: 2 } as const;

/** What a command has to say, for programs and for people. */
export interface Outcome {
  json: unknown;
  lines: string[];
  /** A file's content, printed as it is in place of the lines. */
  document?: Uint8Array | string;
  warnings?: string[];
  /** Any of these makes the exit code 1. */
  errors?: string[];
}

/** Text from feeds and devices must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, ' ');
}

export function warn(message: string): void {
  console.error(`Warning: ${printable(hidePasswords(message))}`);
}

export function printOutcome(outcome: Outcome, asJson: boolean): void {
  const { warnings = [], errors = [] } = outcome;
  const lines = asJson ? [JSON.stringify(outcome.json, null, 2)] : outcome.lines.map(printable);
  if (!asJson && outcome.document !== undefined) process.stdout.write(outcome.document);
  else if (lines.length > 0) console.log(lines.join('\n'));
  for (const warning of warnings) warn(warning);
  for (const error of errors) console.error(`Error: ${printable(hidePasswords(error))}`);
  if (errors.length > 0) process.exitCode = EXIT.failure;
}

export function printFailure({ code, message }: Failure, asJson: boolean): void {
  if (asJson) console.log(JSON.stringify({ error: { code, message } }, null, 2));
  else console.error(`Error: ${printable(message)}`);
  process.exitCode = EXIT.failure;
}

/** Pads every column but the last. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
