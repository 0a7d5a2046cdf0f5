import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import type { FeedInspection, FeedSource } from '#shared/contract/feeds.ts';
import { plural } from '#shared/format.ts';
import { withLibrary } from '../command.ts';

export function addFeedCommands(program: Command): void {
  const feed = program.command('feed').description('work on feeds without subscribing');

  feed
    .command('inspect')
    .description('read a feed and say what is wrong with it; stores nothing')
    .argument('<file or url>')
    .action((source: string, _options, command: Command) =>
      withLibrary(command, async ({ call }) => {
        const inspection = await call('feeds.inspect', { source: feedSourceOf(source) });
        return { json: inspection, lines: describe(inspection) };
      }),
    );
}

/** Only what has a scheme is fetched, so that a mistyped file name is never looked up as a host. */
export function feedSourceOf(argument: string): FeedSource {
  const isAddress = /^[a-z]{2,}:/i.test(argument) && !existsSync(argument);
  return isAddress ? { url: argument } : { path: path.resolve(argument) };
}

function describe({ format, title, episodes, diagnostics }: FeedInspection): string[] {
  const problems = diagnostics.flatMap(({ severity, code, message, line, fix }, at) => [
    `${line === null ? '' : `line ${line}: `}${severity}: ${message} [${code}]`,
    ...(diagnostics[at + 1]?.code === code ? [] : [`    ${fix}`]),
  ]);
  return [
    `${title ?? 'Untitled'} (${format}), ${plural(episodes.length, 'episode')}`,
    ...(problems.length > 0 ? problems : ['No problems found.']),
  ];
}
