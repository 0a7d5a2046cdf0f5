import path from 'node:path';
import { describeUnsubscribed, summariseImport } from '#shared/import-summary.ts';
import { plural } from '#shared/format.ts';
import type { CliCommand } from '../command.ts';
import { table } from '../output.ts';

export function addImportCommands(program: CliCommand): void {
  program
    .command('import')
    .description('import from OPML, Overcast, AntennaPod, gPodder or Podcast TUI')
    .argument('<path>')
    .option('--dry-run', 'list what is there, and fetch nothing')
    .libraryAction(async ({ call }, place: string, { dryRun }: { dryRun?: boolean }) => {
      const request = { path: path.resolve(place) };
      const report = dryRun
        ? { ...(await call('imports.preview', request)), errors: [] }
        : await call('imports.run', request);
      const note = describeUnsubscribed(report);
      return {
        json: report,
        lines: [
          ...table(report.feeds.map(({ title, url }) => [title ?? '', url])),
          `${report.kind}: ${summariseImport(report)}.`,
          ...(note === null ? [] : [note]),
        ],
        warnings: report.warnings,
        errors: report.errors.map(({ url, message }) => `${url}: ${message}`),
      };
    });

  program
    .command('export')
    .description('write the subscriptions as OPML')
    .argument('[file]', 'by default, standard output')
    .libraryAction(async ({ call }, name: string | undefined) => {
      const out = name === undefined ? undefined : path.resolve(name);
      const { opml, feedCount } = await call('imports.exportOpml', { out });
      return {
        json: { file: out ?? null, feedCount, opml },
        lines: [`Wrote ${plural(feedCount, 'feed')} to ${out ?? ''}.`],
        document: out === undefined ? opml : undefined,
      };
    });
}
