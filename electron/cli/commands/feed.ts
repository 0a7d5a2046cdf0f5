import { existsSync } from 'node:fs';
import path from 'node:path';
import { Option } from 'commander';
import {
  WRITTEN_FORMATS,
  type ConvertOptions,
  type FeedInspection,
  type FeedSource,
} from '#shared/contract/feeds.ts';
import { plural } from '#shared/format.ts';
import { decodeLabelled } from '../../core/platform/text/decode.ts';
import { wholeNumber, type CliCommand } from '../command.ts';

type ConvertFlags = Partial<Omit<ConvertOptions, 'format'>> & {
  to: ConvertOptions['format'];
  out?: string;
};

export function addFeedCommands(program: CliCommand): void {
  const feed = program.command('feed').description('work on feeds without subscribing');

  feed
    .command('inspect')
    .description('read a feed and say what is wrong with it; stores nothing')
    .argument('<file or url>')
    .libraryAction(async ({ call }, source: string) => {
      const inspection = await call('feeds.inspect', { source: feedSourceOf(source) });
      return { json: inspection, lines: describe(inspection) };
    });

  feed
    .command('convert')
    .description('convert a feed, or merge several')
    .argument('<source...>', 'files or URLs')
    .addOption(new Option('--to <format>').choices(WRITTEN_FORMATS).makeOptionMandatory())
    .option('--out <file>', 'write here, not to standard output')
    .option('--limit <n>', 'keep the newest N episodes', wholeNumber(0))
    .option('--include <pattern>', 'keep the episodes whose title matches')
    .option('--exclude <pattern>', 'drop the episodes whose title matches')
    .option('--encoding <name>', 'by default UTF-8')
    .option('--time-zone <name>', 'for the dates, such as Europe/Oslo; by default UTC')
    .libraryAction(async ({ call }, sources: string[], { to, out, ...options }: ConvertFlags) => {
      const file = out === undefined ? undefined : path.resolve(out);
      const request = { ...options, sources: sources.map(feedSourceOf), format: to, out: file };
      const { base64, episodeCount, warnings } = await call('feeds.convert', request);
      const bytes = base64 === null ? undefined : Buffer.from(base64, 'base64');
      const xml = bytes ? decodeLabelled(bytes, [options.encoding]).text : null;
      return {
        json: { format: to, file: file ?? null, episodeCount, xml, warnings },
        lines: file === undefined ? [] : [`Wrote ${plural(episodeCount, 'episode')} to ${file}.`],
        document: bytes,
        warnings,
      };
    });
}

/** Only what has a scheme is fetched, so that a mistyped file name is never looked up as a host. */
export function feedSourceOf(argument: string): FeedSource {
  const isUrl = /^[a-z]{2,}:/i.test(argument) && !existsSync(argument);
  return isUrl ? { url: argument } : { path: path.resolve(argument) };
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
