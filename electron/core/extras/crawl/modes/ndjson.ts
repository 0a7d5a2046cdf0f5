import { stat } from 'node:fs/promises';
import path from 'node:path';
import { messageOf } from '#shared/errors.ts';
import { sha256 } from '../../../platform/text/digest.ts';
import { crawlBatch, showProgress } from '../batch.ts';
import type { Target } from '../model.ts';
import { inSession, type CommonOptions, type Context } from '../session.ts';
import { linesOf, readRow, type Line } from '../sources/ndjson-rows.ts';
import { displayUrl } from '../urls.ts';
import type { ScanReport } from './import.ts';

/** A batch of large feeds closes early, to bound the memory. */
const MAX_BATCH_CHARACTERS = 20_000_000;

export interface NdjsonOptions extends CommonOptions {
  input: string;
  state?: string;
  batch: number;
  limit?: number;
  reset?: boolean;
  dryRun?: boolean;
}

/** Delivers cached rows without fetching anything. */
export function crawlRows(context: Context, options: NdjsonOptions): Promise<ScanReport> {
  const { report, signal } = context;
  const { dryRun, reset, limit = Infinity } = options;
  return inSession(context, options, async (session) => {
    const file = path.resolve(options.input);
    const { size } = await stat(file);
    const state = session.state(options.state, 'ndjson_state.db');
    if (!dryRun) session.lock(state, 'ndjson');
    const name = `ndjson:${file}`;
    if (reset && !dryRun) state.setCursor(name, null);
    // Replaying from the start is how a node that lost its data is filled again.
    const crawler = session.crawler({ redeliver: reset });
    const stored = reset ? undefined : state.cursor(name);
    let cursor = await linesDone(file, stored, signal);
    if (cursor > 0) report.note(`Starting after line ${cursor}.`);
    else if (stored) report.note(`${file} has been rewritten, so it is read from the start.`);

    const batch = new Map<string, Target>();
    let [candidates, taken, characters] = [0, 0, 0];
    let last: Line | undefined;
    async function finishBatch(): Promise<void> {
      if (dryRun) {
        candidates += batch.size;
        await report.candidates([...batch.keys()]);
      } else await crawlBatch(crawler, [...batch.values()], session.batch);
      batch.clear();
      characters = 0;
      if (!last) return;
      cursor = last.number;
      if (!dryRun) state.setCursor(name, `${cursor} ${sha256(last.text)}`);
      showProgress(crawler, report, size > 0 ? last.bytesRead / size : null);
    }
    function leaveOut(url: string, outcome: 'skipped' | 'failed', reason: string): void {
      crawler.counts[outcome] += 1;
      report.result({ url, outcome, reason, nonMusic: false, isRetryable: false });
    }

    for await (const line of linesOf(file)) {
      signal.throwIfAborted();
      if (line.number <= cursor || line.text.trim() === '') continue;
      if (taken === limit) break;
      taken += 1;
      let target: Target | undefined;
      try {
        target = readRow(line.text);
      } catch (error) {
        leaveOut(`line ${line.number}`, 'failed', messageOf(error));
        if (!line.isEnded) break;
      }
      if (target) {
        const url = displayUrl(target.url);
        // Two versions of one feed have to arrive in order.
        if (batch.has(url)) await finishBatch();
        if (target.cached) batch.set(url, target);
        else leaveOut(url, 'skipped', 'The row has no raw_xml.');
      }
      last = line;
      characters += line.text.length;
      if (batch.size >= options.batch || characters > MAX_BATCH_CHARACTERS) await finishBatch();
    }
    await finishBatch();
    return { ...crawler.counts, candidates, cursor };
  });
}

/** A cursor holds a line's number and hash, and counts only while that line is still the same. */
async function linesDone(
  file: string,
  cursor: string | undefined,
  signal: AbortSignal,
): Promise<number> {
  if (cursor === undefined) return 0;
  const [done, hash] = cursor.split(' ');
  for await (const { number, text } of linesOf(file)) {
    signal.throwIfAborted();
    if (number === Number(done)) return sha256(text) === hash ? number : 0;
  }
  return 0;
}
