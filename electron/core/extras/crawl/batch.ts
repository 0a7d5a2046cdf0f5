import { setMaxListeners } from 'node:events';
import { describeCounts } from '#shared/contract/extras/directory.ts';
import { formatDuration, plural } from '#shared/format.ts';
import { cancelled } from '../../platform/failure.ts';
import type { Crawler } from './crawler.ts';
import { FatalError, type CrawlResult, type Reporter, type Target } from './model.ts';
import { displayUrl } from './urls.ts';

const MAX_NAMED = 5;
const MAX_UNDELIVERED = 10;

export interface BatchOptions {
  concurrency: number;
  /** How long a batch or a feed may take before it is reported. */
  slowMs: number;
  signal: AbortSignal;
  report: Reporter;
}

/** Every `slowMs`, reports the feeds that have taken `minMs` or more. Returns a function that stops it. */
export function reportSlowness(
  active: ReadonlyMap<Pick<Target, 'url'>, number>,
  { slowMs, report }: BatchOptions,
  describe: () => string,
  minMs = 0,
): () => void {
  const timer = setInterval(() => {
    const waiting = Array.from(active, ([{ url }, since]) => ({ url, ms: Date.now() - since }));
    const named = waiting
      .filter(({ ms }) => ms >= minMs)
      .slice(0, MAX_NAMED)
      .map(({ url, ms }) => `${displayUrl(url)} (${formatDuration(ms / 1000)})`);
    if (named.length > 0) report.warn(`Slow batch: ${describe()}. Waiting for ${named.join(', ')}`);
  }, slowMs);
  return () => clearInterval(timer);
}

/** Runs the lanes concurrently. The first error cancels the rest. Returns once all have ended. */
export async function runConcurrently(
  lanes: readonly ((signal: AbortSignal) => Promise<void>)[],
  outer: AbortSignal,
): Promise<void> {
  if (outer.aborted) throw cancelled();
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const cancel = (): void => controller.abort(cancelled());
  outer.addEventListener('abort', cancel);
  await Promise.all(
    lanes.map((lane) => lane(signal).catch((error: unknown) => controller.abort(error))),
  );
  outer.removeEventListener('abort', cancel);
  signal.throwIfAborted();
}

/** Returns when every target has an outcome, so that the caller may move its cursor. */
export async function crawlBatch(
  crawler: Crawler,
  targets: readonly Target[],
  options: BatchOptions,
  onResult?: (result: CrawlResult) => void,
): Promise<void> {
  const queue = targets.values();
  const active = new Map<Target, number>();
  let left = targets.length;
  async function lane(signal: AbortSignal): Promise<void> {
    for (const target of queue) {
      signal.throwIfAborted();
      active.set(target, Date.now());
      const result = await crawler.crawl(target, signal);
      active.delete(target);
      left -= 1;
      options.report.result(result);
      onResult?.(result);
      if (crawler.undelivered >= MAX_UNDELIVERED) {
        const problem = `The node accepted none of ${MAX_UNDELIVERED} feeds in a row`;
        throw new FatalError('network', `${problem}. Run the crawl again when it is back.`);
      }
    }
  }
  const describe = (): string => `${plural(left, 'feed')} of ${targets.length} left`;
  const stop = reportSlowness(active, options, describe);
  const lanes = Array.from({ length: Math.min(options.concurrency, left) }, () => lane);
  await runConcurrently(lanes, options.signal).finally(stop);
}

export function showProgress({ counts }: Crawler, report: Reporter, fraction: number | null): void {
  report.progress(fraction, describeCounts(counts));
}
