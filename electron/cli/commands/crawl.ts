import { Option, type Command } from 'commander';
import { CRAWL_DEFAULTS } from '../../core/extras/crawl/defaults.ts';
import { numberFrom, wholeNumber } from '../command.ts';

const SNAPSHOT_URL = 'https://public.podcastindex.org/podcastindex_feeds.db.tgz';
const DAY_SECONDS = 86_400;

const seconds = numberFrom(0.05, DAY_SECONDS);
const milliseconds = wholeNumber(0, DAY_SECONDS * 1000);

/** A flag that a variable can set too. An empty variable, as environment files have, counts as unset. */
function fromVariable(flags: string, description: string, variable: string): Option {
  const option = new Option(flags, `${description} (or set ${variable})`);
  return process.env[variable]?.trim() ? option.env(variable) : option;
}

const state = (): Option => new Option('--state <file>', 'where the cursor is kept');
const batch = (): Option =>
  new Option('--batch <n>', 'feeds between two saves of the cursor')
    .argParser(wholeNumber(1, 100_000))
    .default(100);
const dryRun = (): Option => new Option('--dry-run', 'list the feeds, and crawl none');
const nonMusic = (): Option =>
  new Option('--skip-known-non-music', 'leave out feeds that were not music last time');
const allowPrivate = (): Option =>
  new Option('--allow-private', 'let feeds be at private and loopback addresses');

export function addCrawlCommands(program: Command): void {
  const crawl = program
    .command('crawl')
    .description('crawl feeds into the local directory, or to the stophammer node at INGEST_URL')
    .option('--force', 'deliver unchanged feeds too (or set FORCE_REINGEST)');

  function mode(
    name: string,
    runner: 'runFeed' | 'runImport' | 'runNdjson' | 'runGossip',
    concurrency = CRAWL_DEFAULTS.concurrency,
  ): Command {
    const { feedTimeout, slowAfter } = CRAWL_DEFAULTS;
    const command = crawl
      .command(name)
      .addOption(
        fromVariable('--concurrency <n>', 'feeds at a time', 'CONCURRENCY')
          .argParser(wholeNumber(1, 1000))
          .default(concurrency),
      )
      .option('--feed-timeout <seconds>', 'the hard deadline for one feed', seconds, feedTimeout)
      .option('--slow-after <seconds>', 'when a batch is reported as slow', seconds, slowAfter)
      .option('--skip-db <file>', "where each feed's last outcome is kept");
    return command.action(async () => (await import('../crawl-run.ts'))[runner](command));
  }

  mode('feed', 'runFeed')
    .description('crawl the URLs in the arguments, a file, FEED_URLS or standard input')
    .argument('[url or file...]')
    .addOption(
      fromVariable(
        '--host-delay-ms <n>',
        'the minimum time between requests to a host',
        'HOST_DELAY_MS',
      )
        .argParser(milliseconds)
        .default(CRAWL_DEFAULTS.hostDelayMs),
    )
    .addOption(
      fromVariable(
        '--failed-feeds-output <file>',
        'lists what failed',
        'FAILED_FEEDS_OUTPUT',
      ).default('./failed_feeds.txt'),
    );

  mode('import', 'runImport')
    .description('crawl the feeds of the Podcast Index snapshot')
    .option('--db <file>', 'the snapshot; downloaded if it is absent')
    .addOption(
      fromVariable('--db-url <url>', "the snapshot's archive", 'PODCASTINDEX_DB_URL').default(
        SNAPSHOT_URL,
      ),
    )
    .option('--refresh-db', 'download the snapshot again if it has changed')
    .addOption(state())
    .addOption(batch())
    .option('--cursor <id>', 'start after this id', wholeNumber(0))
    .addOption(dryRun())
    .option('--audit-output <file>', 'append each delivered feed to this NDJSON file')
    .option('--audit-replace', 'empty that file first')
    .addOption(nonMusic())
    .option('--skip-known-success', 'leave out feeds that were delivered before')
    .option('--wavlake-only', "crawl Wavlake's feeds alone, one at a time")
    .option(
      '--host-delay-ms <n>',
      'the minimum time between requests to a host (default: 0; Wavlake 2000)',
      milliseconds,
    )
    .addOption(allowPrivate());

  mode('ndjson', 'runNdjson')
    .description('deliver cached feeds, and fetch nothing')
    .option('--input <file>', 'the rows', './stored-feeds.ndjson')
    .addOption(state())
    .addOption(batch())
    .option('--limit <n>', 'stop after this many rows', wholeNumber(0))
    .option('--reset', 'deliver every row again, from the first')
    .addOption(dryRun());

  mode('gossip', 'runGossip', 3)
    .description('crawl what a Podping gossip listener announces, until stopped')
    .option('--sse-url <url>', "the listener's stream", 'http://localhost:8089/events')
    .option('--archive-db <file>', "the listener's archive, to replay what was missed")
    .option('--since-hours <n>', 'how far back the first run starts', numberFrom(0, 1_000_000))
    .option('--reconcile-every <seconds>', 'how often the archive is checked', seconds, 10)
    .option('--reset', 'forget the cursor, to go on after a gap')
    .addOption(state())
    .addOption(nonMusic())
    .option(
      '--skip-ttl-days <n>',
      'look at a skipped feed again after this long',
      numberFrom(0, 100_000),
    )
    .option('-q, --quiet', 'do not report feeds that are skipped for not being music')
    .addOption(allowPrivate());
}
