import type { CrawlCounts } from '#shared/contract/extras/directory.ts';
import { plural } from '#shared/format.ts';
import { DAY_MS } from '#shared/numbers.ts';
import { sha256 } from '../../../platform/text/digest.ts';
import { crawlBatch, showProgress } from '../batch.ts';
import type { Target } from '../model.ts';
import { DEFAULT_PACE } from '../pacer.ts';
import { inSession, type CommonOptions, type Context } from '../session.ts';
import { displayUrl, interleaveHosts } from '../urls.ts';

/** An interrupted crawl that is older than this starts again instead of resuming. */
const RESUME_WITHIN_MS = DAY_MS;
const BATCH = 100;

export interface FeedOptions extends CommonOptions {
  hostDelayMs: number;
}

export interface FeedReport {
  counts: CrawlCounts;
  failures: { url: string; message: string }[];
}

/** Crawls a list. The same list, given again after an interruption, goes on where it stopped. */
export function crawlFeeds(
  context: Context,
  targets: readonly Target[],
  options: FeedOptions,
): Promise<FeedReport> {
  return inSession(context, options, async (session) => {
    const { outcomes, batch } = session;
    const crawler = session.crawler({ pace: { ...DEFAULT_PACE, delayMs: options.hostDelayMs } });
    const identity = JSON.stringify([options.ingest?.url, options.force, targets]);
    const run = `feed:${sha256(identity)}`;
    const interruptedRun = Number(outcomes.cursor(run) ?? 0);
    const resumes = Date.now() - interruptedRun < RESUME_WITHIN_MS;
    if (!resumes) outcomes.setCursor(run, String(Date.now()));

    const isDone = ({ url }: Target): boolean => {
      const last = outcomes.outcome(displayUrl(url));
      return last !== undefined && last.attempted_at >= interruptedRun && last.outcome !== 'failed';
    };
    const left = interleaveHosts(resumes ? targets.filter((target) => !isDone(target)) : targets);
    let done = (crawler.counts.skipped = targets.length - left.length);
    if (done > 0) context.report.note(`Resuming: ${plural(done, 'feed')} done already.`);

    const failures: FeedReport['failures'] = [];
    for (let at = 0; at < left.length; at += BATCH) {
      await crawlBatch(crawler, left.slice(at, at + BATCH), batch, ({ url, outcome, reason }) => {
        if (outcome === 'failed') failures.push({ url, message: reason ?? '' });
        done += 1;
        showProgress(crawler, context.report, done / targets.length);
      });
    }
    outcomes.setCursor(run, null);
    return { counts: crawler.counts, failures };
  });
}
