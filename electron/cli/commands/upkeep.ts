import { Option } from 'commander';
import { GPODDER_NET, type GpodderAccount, type GpodderStatus } from '#shared/contract/gpodder.ts';
import { plural } from '#shared/format.ts';
import { withLibrary, type CliCommand } from '../command.ts';
import { table, type Outcome } from '../output.ts';

const PASSWORD = 'PODFERRY_GPODDER_PASSWORD';

type LoginOptions = Pick<GpodderAccount, 'service'> & Partial<GpodderAccount>;

export function addUpkeepCommands(program: CliCommand): void {
  program
    .command('upkeep')
    .description("download and delete by each show's rules, and notice files that vanished")
    .option('--dry-run', 'say what would happen, and change nothing')
    .libraryAction(async ({ call }, { dryRun }: { dryRun?: boolean }) => {
      const report = await call(dryRun ? 'upkeep.plan' : 'upkeep.run', {});
      if (!dryRun) report.warnings.push(...(await call('repeats.catchUp', {})));
      const rows = report.actions.map(({ kind, podcastTitle, title, reason }) => [
        kind,
        `${podcastTitle}: ${title} (${reason})`,
      ]);
      return {
        json: report,
        lines: rows.length > 0 ? table(rows) : ['Nothing to do.'],
        warnings: report.warnings,
        errors: report.errors.map(({ title, message }) => `${title}: ${message}`),
      };
    });

  const gpodder = program
    .command('gpodder')
    .description('sync subscriptions and play positions with gpodder.net or Nextcloud');

  gpodder
    .command('sync')
    .description('send and receive changes now')
    .libraryAction(async ({ call }) => {
      const report = await call('gpodder.sync', {});
      const { subscribed, unsubscribed, episodesUpdated, sent, warnings } = report;
      const shows = `Added ${plural(subscribed, 'show')}, removed ${unsubscribed}`;
      const rest = `updated ${plural(episodesUpdated, 'episode')}, sent ${plural(sent, 'change')}`;
      return { json: report, lines: [`${shows}, ${rest}.`], warnings };
    });

  gpodder
    .command('login')
    .description(`connect an account; the password comes from ${PASSWORD}`)
    .argument('<user>')
    .addOption(new Option('--service <kind>').choices(['gpodder', 'nextcloud']).default('gpodder'))
    .option('--url <url>', `the server; ${GPODDER_NET} unless it is a Nextcloud`)
    .option('--device <id>', "this computer's name on gpodder.net")
    .action((user: string, { service, url, device }: LoginOptions, command: CliCommand) => {
      const password = process.env[PASSWORD] || command.error(`error: set ${PASSWORD}`);
      if (service === 'nextcloud' && url === undefined) command.error('error: give --url');
      return withLibrary(command, async ({ call }) => {
        const account = { service, url: url ?? GPODDER_NET, user, device };
        await call('gpodder.connect', { ...account, password });
        return describe(await call('gpodder.status', {}));
      });
    });

  gpodder
    .command('logout')
    .description('forget the account and its password')
    .libraryAction(async ({ call }) => {
      await call('gpodder.disconnect', {});
      return describe(await call('gpodder.status', {}));
    });

  gpodder
    .command('status')
    .description('the account, its last sync and what waits to be sent')
    .libraryAction(async ({ call }) => describe(await call('gpodder.status', {})));
}

function describe(status: GpodderStatus): Outcome {
  const { account, syncedAt, waiting, error, warnings } = status;
  if (account === null) return { json: status, lines: ['No account is connected.'] };
  return {
    json: status,
    lines: [
      `${account.user} at ${account.url}, as ${account.device}`,
      `Last synced: ${syncedAt ?? 'never'}. ${plural(waiting, 'change')} to send.`,
    ],
    warnings: error === null ? warnings : [error, ...warnings],
  };
}
