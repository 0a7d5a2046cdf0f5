import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { describeCounts, type CrawlCounts } from '#shared/contract/extras/directory.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import type { Reporter } from '../core/extras/crawl/model.ts';
import { crawlFeeds, type FeedOptions } from '../core/extras/crawl/modes/feed.ts';
import { crawlGossip, type GossipOptions } from '../core/extras/crawl/modes/gossip.ts';
import {
  crawlSnapshot,
  type ImportOptions,
  type ScanReport,
} from '../core/extras/crawl/modes/import.ts';
import { crawlRows, type NdjsonOptions } from '../core/extras/crawl/modes/ndjson.ts';
import type { CommonOptions, Context } from '../core/extras/crawl/session.ts';
import { parseUrlList } from '../core/extras/crawl/urls.ts';
import { normaliseFeedUrl } from '../core/formats/feeds/url.ts';
import { readLimited } from '../core/platform/files/read-limited.ts';
import { writeAtomically } from '../core/platform/files/write-atomically.ts';
import { closeServices, createServices } from '../core/platform/services.ts';
import { decodeText } from '../core/platform/text/decode.ts';
import { homeOf, onInterrupt, readStandardInput, report } from './command.ts';
import { nodeHost } from './node-host.ts';
import { printable, type Outcome } from './output.ts';
import { drawProgress } from './progress.ts';

const MAX_LIST_BYTES = 100_000_000;
/** Left alone, V8 lets each thread's garbage grow to hundreds of megabytes on a large machine. */
const SMALL_HEAPS = '--optimize-for-size --semi-space-growth-factor=1 --heap-growing-percent=30';

type Flags = CommonOptions & { json?: boolean; dryRun?: boolean };

/** A line for each feed goes to standard output, unless that is kept for one JSON value. */
function reporter(asJson: boolean, progress: Reporter['progress']): Reporter {
  const { stdout } = process;
  function print(lines: string[]): boolean {
    if (asJson || lines.length === 0 || !stdout.writable) return true;
    drawProgress([]);
    return stdout.write(`${lines.map(printable).join('\n')}\n`);
  }
  function warn(message: string): void {
    drawProgress([]);
    console.error(`Warning: ${printable(message)}`);
  }
  return {
    progress,
    warn,
    note: (message) => void print([message]),
    result({ outcome, url, reason }) {
      const line = reason === null ? url : `${url}: ${reason}`;
      if (asJson && outcome === 'failed') warn(line);
      else print([`${outcome} ${line}`]);
    },
    async candidates(lines) {
      // A closed pipe ends the wait with an error that the command line ignores.
      if (!print(lines)) await once(stdout, 'drain').catch(() => undefined);
    },
  };
}

function withVariables<Options extends Flags>(command: Command, flags: Options): Options {
  const { INGEST_URL: url, CRAWL_TOKEN: token = '', FORCE_REINGEST = '' } = process.env;
  if (url && token === '' && !flags.dryRun)
    command.error('error: INGEST_URL is set, so CRAWL_TOKEN must be set too');
  if (url && !(/^https?:\/\//i.test(url) && URL.canParse(url)))
    command.error('error: INGEST_URL is not an http or https URL');
  if (!url && token !== '')
    console.error('Warning: INGEST_URL is not set, so this crawl fills the local directory.');
  const force = flags.force === true || !/^(0|false|no|off|)$/i.test(FORCE_REINGEST.trim());
  return { ...flags, force, ingest: url ? { url, token } : undefined };
}

/** Needs no library, so it opens none. */
async function run<Options extends Flags>(
  command: Command,
  flags: Options,
  work: (context: Context, options: Options) => Promise<Outcome>,
): Promise<void> {
  const options = withVariables(command, flags);
  setFlagsFromString(SMALL_HEAPS);
  const services = createServices(homeOf(command), nodeHost);
  services.events.subscribe(({ name, payload }) => {
    if (name === 'jobs.changed') drawProgress(payload);
  });
  const stopListening = onInterrupt(() => services.jobs.close());
  try {
    const outcome = await services.jobs.run({ kind: 'crawl', title: 'Crawling' }, (job) =>
      work(
        { services, signal: job.signal, report: reporter(flags.json === true, job.progress) },
        options,
      ),
    );
    report(command, outcome);
  } finally {
    await closeServices(services);
    stopListening();
  }
}

function summary(counts: CrawlCounts, more: object = {}): Outcome {
  return {
    json: { ...counts, ...more },
    lines: [`${describeCounts(counts) || 'Nothing to crawl'}.`],
    errors: counts.failed > 0 ? [`${plural(counts.failed, 'feed')} failed.`] : [],
  };
}

function scanSummary(scan: ScanReport, { dryRun }: Flags): Outcome {
  const others = describeCounts(scan);
  const line = `${plural(scan.candidates, 'feed')} would be crawled${others && `; ${others}`}.`;
  return { ...summary(scan), ...(dryRun && { lines: [line] }) };
}

async function listIn(source: string): Promise<string> {
  if (source === '-') return readStandardInput();
  if (existsSync(source)) return decodeText(await readLimited(source, MAX_LIST_BYTES));
  // "feeds.txt" would pass for a host.
  const isUrl = /[/:]/.test(source) && normaliseFeedUrl(source).includes('://');
  if (isUrl) return source;
  throw new AppError('not-found', `"${source}" is neither a file nor a URL.`);
}

async function urlsFrom(sources: string[]): Promise<string[]> {
  const { FEED_URLS } = process.env;
  if (sources.length > 0) return parseUrlList((await Promise.all(sources.map(listIn))).join('\n'));
  if (FEED_URLS?.trim()) return parseUrlList(FEED_URLS);
  return process.stdin.isTTY ? [] : parseUrlList(await readStandardInput());
}

export async function runFeed(command: Command): Promise<void> {
  const flags = command.optsWithGlobals<FeedOptions & { failedFeedsOutput: string }>();
  const targets = (await urlsFrom(command.args)).map((url) => ({ url, trusted: true }));
  if (targets.length === 0)
    command.error('error: give URLs as arguments, in a file, in FEED_URLS or on standard input');
  await run(command, flags, async (context, options) => {
    const { counts, failures } = await crawlFeeds(context, targets, options);
    const file = options.failedFeedsOutput;
    // An earlier run's list must not be taken for this one's.
    if (failures.length > 0 || existsSync(file))
      await writeAtomically(file, failures.map(({ url }) => `${url}\n`).join(''));
    const errors =
      failures.length > 0 ? [`${plural(failures.length, 'feed')} failed: see ${file}`] : [];
    return { ...summary(counts, { errors: failures }), errors };
  });
}

export function runImport(command: Command): Promise<void> {
  const flags = command.optsWithGlobals<ImportOptions>();
  if (flags.auditReplace && flags.auditOutput === undefined)
    command.error('error: --audit-replace needs --audit-output');
  return run(command, flags, async (context, options) =>
    scanSummary(await crawlSnapshot(context, options), options),
  );
}

export function runNdjson(command: Command): Promise<void> {
  return run(command, command.optsWithGlobals<NdjsonOptions>(), async (context, options) =>
    scanSummary(await crawlRows(context, options), options),
  );
}

export function runGossip(command: Command): Promise<void> {
  const flags = command.optsWithGlobals<GossipOptions>();
  if (flags.archiveDb === undefined && (flags.sinceHours !== undefined || flags.reset))
    command.error(`error: ${flags.reset ? '--reset' : '--since-hours'} needs --archive-db`);
  // A gossip crawl always ends by being stopped, which a service manager must not see as a failure.
  return run(command, flags, async (context, options) => ({
    ...summary(await crawlGossip(context, options)),
    errors: [],
  }));
}
