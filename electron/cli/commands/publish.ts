import path from 'node:path';
import { describeError } from '#shared/contract/extras/publish.ts';
import { plural } from '#shared/format.ts';
import type { CliCommand } from '../command.ts';
import { table } from '../output.ts';
import { feedSourceOf } from './feed.ts';
import { addEpisodeCommands } from './publish/episodes.ts';
import { named } from './publish/flags.ts';
import { addShowCommands } from './publish/shows.ts';

export function addPublishCommands(program: CliCommand): void {
  const publish = program.command('publish').description('publish a podcast of your own');
  addShowCommands(publish);
  addEpisodeCommands(publish);

  publish
    .command('list')
    .description('list your shows, or the episodes of one')
    .argument('[name]')
    .libraryAction(async ({ call }, show: string | undefined) => {
      if (show === undefined) {
        const shows = await call('publish.list', {});
        const rows = shows.map(({ name, details, settings }) => [
          name,
          details.title,
          settings.baseUrl,
          settings.target,
        ]);
        return { json: shows, lines: table(rows) };
      }
      const episodes = await call('publish.episodes', { show });
      const rows = episodes.map(({ id, details }) => [
        id,
        details.publishedAt ?? '',
        details.hidden ? 'hidden' : '',
        details.title,
      ]);
      return { json: episodes, lines: table(rows) };
    });

  named(publish, 'upload', 'upload the audio, then feed.xml')
    .option('--to <folder or url>', 'a folder, or an ftp, ftps or sftp URL; it is remembered')
    .option('--host-key <fingerprint>', 'accept this SFTP host key')
    .libraryAction(
      async ({ call }, show: string, { to, hostKey }: { to?: string; hostKey?: string }) => {
        const report = await call('publish.upload', {
          show,
          hostKey,
          to: to === undefined || /^[a-z]{2,}:\/\//i.test(to) ? to : path.resolve(to),
        });
        return {
          json: report,
          lines: [
            ...report.uploaded.map((name) => `+ ${name}`),
            ...report.removed.map((name) => `- ${name}`),
            `${plural(report.uploaded.length, 'file')} uploaded, ${report.skipped.length} unchanged.`,
          ],
          warnings: report.warnings,
          errors: report.errors.map(
            (error) => describeError(error) + (error.unknownKey ? ' Give it with --host-key.' : ''),
          ),
        };
      },
    );

  publish
    .command('claim')
    .description("prove to a feed's host that the show is yours")
    .argument('<file or url>')
    .libraryAction(async ({ call, on }, source: string) => {
      on('publish.claimOpened', ({ url }) => console.error(`Open this in your browser: ${url}`));
      const claimed = await call('publish.claim', { source: feedSourceOf(source) });
      return {
        json: claimed,
        lines: [`The host confirms that ${claimed.title ?? 'the show'} is yours.`],
      };
    });
}
