import { Argument, Option } from 'commander';
import {
  MAX_PINGS_AT_ONCE,
  PING_REASONS,
  pingUrlSchema,
  type OutgoingPing,
} from '#shared/contract/extras/podping.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { readStandardInput, withLibrary, type CliCommand } from '../command.ts';
import { table } from '../output.ts';
import { addServiceCommands } from './podping-services.ts';

interface SetupOptions {
  url?: string;
  account?: string;
}

type SendOptions = Omit<OutgoingPing, 'url'> & { retry?: boolean };

/** Never from an argument, which other users of the machine can see. */
async function readSecret(what: string, variable: string): Promise<string | undefined> {
  if (process.env[variable]) return process.env[variable];
  if (process.stdin.isTTY) console.error(`Paste the ${what}, then press Enter and Ctrl-D.`);
  return (await readStandardInput()).trim() || undefined;
}

/** One invalid URL fails the whole command, before any ping is queued. */
async function readPingUrls(given: readonly string[]): Promise<string[]> {
  const lines = given.includes('-') ? (await readStandardInput()).split(/\r\n?|\n/) : [];
  const urls = [
    ...given.filter((url) => url !== '-'),
    ...lines.filter((line) => !/^\s*(#|$)/.test(line)),
  ];
  if (urls.length > MAX_PINGS_AT_ONCE)
    throw new AppError('too-large', `Give at most ${MAX_PINGS_AT_ONCE} URLs at once.`);
  return urls.map((url, at) => {
    const { data, error } = pingUrlSchema.safeParse(url);
    if (data !== undefined) return data;
    const shown = url.slice(0, 100).replace(/\/\/[^/]*@/, '//');
    const problem = error.issues[0]?.message ?? '';
    throw new AppError('invalid-input', `URL ${at + 1}, "${shown}", ${problem}.`);
  });
}

export function addPodpingCommands(program: CliCommand): void {
  const podping = program
    .command('podping')
    .description('listen for feed changes, and announce your own');
  addServiceCommands(podping);
  addSendingCommands(podping);
  addPublisherCommands(podping);
}

function addSendingCommands(podping: CliCommand): void {
  podping
    .command('setup')
    .description('choose how pings are sent; the token or posting key comes from standard input')
    .addArgument(new Argument('<via>').choices(['cloud', 'hive', 'off']))
    .option('--url <url>', 'for cloud: a service other than podping.cloud')
    .option('--account <name>', 'for hive: the account that signs')
    .action(async (via: 'cloud' | 'hive' | 'off', options: SetupOptions, command: CliCommand) => {
      const token = via === 'cloud' ? await readSecret('token', 'PODPING_TOKEN') : undefined;
      const postingKey =
        via === 'hive' ? await readSecret('posting key', 'PODPING_POSTING_KEY') : undefined;
      await withLibrary(command, async ({ call }) => {
        const { url: cloudUrl, account } = options;
        await call('podping.setUpSending', { via, token, postingKey, cloudUrl, account });
        return { json: { via }, lines: [via === 'off' ? 'Sending is off.' : 'Sending is set up.'] };
      });
    });

  podping
    .command('send')
    .description('queue pings, and send all that are due')
    .argument('[url...]', 'feed URLs; - reads them from standard input, one per line')
    .addOption(new Option('--reason <reason>').choices(PING_REASONS).default('update'))
    .option('--medium <medium>', "the feed's podcast:medium", 'podcast')
    .option('--retry', 'also send failed pings, without waiting for their time')
    .action(
      async (given: string[], { reason, medium, retry }: SendOptions, command: CliCommand) => {
        const pings = (await readPingUrls(given)).map((url) => ({ url, reason, medium }));
        await withLibrary(command, async ({ call }) => {
          const report = await call('podping.send', { pings, retry });
          const { sent, waiting, errors } = report;
          const rest = waiting > 0 ? ` ${waiting} still in the outbox.` : '';
          return { json: report, lines: [`Sent ${plural(sent, 'ping')}.${rest}`], errors };
        });
      },
    );

  podping
    .command('outbox')
    .description('show the pings that are waiting')
    .option('--empty', 'discard them')
    .libraryAction(async ({ call }, { empty }: { empty?: boolean }) => {
      if (empty) {
        const discarded = await call('podping.emptyOutbox', {});
        return { json: { discarded }, lines: [`Discarded ${plural(discarded, 'ping')}.`] };
      }
      const { outbox } = await call('podping.status', {});
      const rows = outbox.next.map(({ reason, medium, url, retryAt, error }) => [
        ...[reason, medium, url],
        retryAt === null ? '' : `next try ${retryAt}: ${error ?? ''}`,
      ]);
      const heading = `${plural(outbox.waiting, 'ping')} waiting.`;
      return { json: outbox, lines: [heading, ...table(rows)] };
    });
}

function addPublisherCommands(podping: CliCommand): void {
  const publisher = podping.command('publisher').description('who may use "podping node"');
  publisher
    .command('add')
    .description('print a new token, which cannot be shown again')
    .argument('<name>')
    .libraryAction(async ({ call }, name: string) => {
      const token = await call('podping.addPublisher', { name });
      return { json: { name, token }, lines: [token] };
    });
  publisher
    .command('list')
    .description('list the publishers')
    .libraryAction(async ({ call }) => {
      const all = await call('podping.publishers', {});
      return { json: all, lines: table(all.map(({ name, createdAt }) => [createdAt, name])) };
    });
  publisher
    .command('remove')
    .description('withdraw a token, at once')
    .argument('<name>')
    .libraryAction(async ({ call }, name: string) => {
      await call('podping.removePublisher', { name });
      return { json: { name }, lines: [`The token of ${name} no longer works.`] };
    });
}
