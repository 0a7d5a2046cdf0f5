import { InvalidArgumentError } from 'commander';
import { MAX_SATS, type Share } from '#shared/contract/extras/value.ts';
import { formatSats } from '#shared/format.ts';
import { parseSeconds } from '../../core/platform/text/values.ts';
import { wholeNumber, type CliCommand } from '../command.ts';
import { table } from '../output.ts';
import { feedSourceOf } from './feed.ts';

interface SplitFlags {
  sats: number;
  episode?: string;
  at?: number;
}

function parseTime(text: string): number {
  const seconds = parseSeconds(text);
  if (seconds !== null) return seconds;
  throw new InvalidArgumentError('Give seconds, or a time such as 12:30.');
}

const nameOf = ({ name }: Share): string => name ?? 'Unnamed';

export function addValueCommands(program: CliCommand): void {
  program
    .command('value')
    .description('Value-4-Value payments')
    .command('split')
    .description('say who would get what; pays nothing')
    .argument('<feed file or url>')
    .requiredOption('--sats <n>', 'the amount', wholeNumber(1, MAX_SATS))
    .option('--episode <guid or title>', "use this episode's value block")
    .option('--at <time>', 'follow the time split at this moment', parseTime)
    .libraryAction(async ({ call }, source: string, { sats, episode, at }: SplitFlags) => {
      const request = { source: feedSourceOf(source), sats, episode, seconds: at };
      const { shares, warnings } = await call('value.split', request);
      const rows = shares.map((share) => [
        `${nameOf(share)}${share.fee ? ' (fee)' : ''}`,
        formatSats(share.msat),
        share.address ?? '',
      ]);
      const problems = shares.flatMap((share) =>
        share.problem === null ? [] : `${nameOf(share)} cannot be paid. ${share.problem}`,
      );
      return { json: shares, lines: table(rows), warnings: [...warnings, ...problems] };
    });
}
