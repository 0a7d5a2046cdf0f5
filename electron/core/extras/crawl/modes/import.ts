import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { CrawlCounts } from '#shared/contract/extras/directory.ts';
import { Audit } from '../audit.ts';
import { crawlBatch, showProgress } from '../batch.ts';
import { DEFAULT_PACE, type Pace } from '../pacer.ts';
import { inSession, type CommonOptions, type Context, type Session } from '../session.ts';
import { Snapshot } from '../sources/snapshot.ts';
import { ensureSnapshot } from '../sources/snapshot-download.ts';
import type { CrawlState } from '../state.ts';
import { displayUrl, interleaveHosts } from '../urls.ts';

/** Where stophammer-crawler begins its search for music. */
const FIRST_MUSIC_ID = 4_630_863;
const SNAPSHOT_NAME = 'podcastindex_feeds.db';
const WAVLAKE_PACE: Pace = { delayMs: 2000, maxWaitMs: 3_600_000, slowDownMs: 1000 };

export interface ImportOptions extends CommonOptions {
  db?: string;
  dbUrl: string;
  refreshDb?: boolean;
  state?: string;
  batch: number;
  cursor?: number;
  dryRun?: boolean;
  auditOutput?: string;
  auditReplace?: boolean;
  skipKnownNonMusic?: boolean;
  skipKnownSuccess?: boolean;
  wavlakeOnly?: boolean;
  allowPrivate?: boolean;
  hostDelayMs?: number;
}

export interface ScanReport extends CrawlCounts {
  /** What a dry run would have crawled. */
  candidates: number;
  /** The last id or line that is done. */
  cursor: number;
}

/** Crawls the feeds of the Podcast Index snapshot, by ascending id. */
export function crawlSnapshot(context: Context, given: ImportOptions): Promise<ScanReport> {
  const { wavlakeOnly, dryRun, skipKnownNonMusic, skipKnownSuccess } = given;
  const options = wavlakeOnly ? { ...given, concurrency: 1 } : given;
  const { report, signal, services } = context;
  return inSession(context, options, async (session) => {
    const state = session.state(options.state, 'import_state.db');
    const name = wavlakeOnly ? 'wavlake' : 'import';
    if (!dryRun) session.lock(state, name);
    const file =
      options.db ?? path.resolve(session.isLocal ? services.home.folder : '', SNAPSHOT_NAME);
    await ensureSnapshot(context, file, options);
    const scope = wavlakeOnly ? 'wavlake' : session.isLocal ? 'all' : 'not-wavlake';
    const snapshot = new Snapshot(file, scope);
    session.onClose(() => snapshot.close());

    const audit = dryRun ? undefined : await openAudit(session, state, name, options);
    const usual = wavlakeOnly ? WAVLAKE_PACE : DEFAULT_PACE;
    const pace = { ...usual, delayMs: options.hostDelayMs ?? usual.delayMs };
    const crawler = session.crawler({ pace, audit, skipKnownNonMusic, skipKnownSuccess });
    const lowest = session.isLocal || wavlakeOnly ? 0 : FIRST_MUSIC_ID - 1;
    const start = options.cursor ?? storedCursor(state, name) ?? lowest;
    report.note(`Starting after id ${start}. The snapshot ends at ${snapshot.lastId}.`);

    let [cursor, candidates] = [start, 0];
    for (;;) {
      signal.throwIfAborted();
      if (!dryRun) state.setCursor(name, String(cursor));
      const rows = snapshot.after(cursor, options.batch);
      const last = rows.at(-1);
      if (!last) break;
      if (dryRun) {
        const wanted = rows.filter(({ url }) => crawler.reasonToSkip(url) === null);
        crawler.counts.skipped += rows.length - wanted.length;
        candidates += wanted.length;
        await report.candidates(wanted.map(({ id, url }) => `${id} ${displayUrl(url)}`));
      } else {
        const targets = rows.map((row) => ({ ...row, trusted: options.allowPrivate === true }));
        await crawlBatch(crawler, interleaveHosts(targets), session.batch);
        audit?.flush();
      }
      cursor = last.id;
      showProgress(crawler, report, (cursor - start) / (snapshot.lastId - start));
      // Without this, batches that never wait would block the handler for Ctrl-C.
      await setImmediate();
    }
    if (!dryRun) state.setCursor(`${name}-replacing`, null);
    return { ...crawler.counts, candidates, cursor };
  });
}

function storedCursor(state: CrawlState, name: 'import' | 'wavlake'): number | undefined {
  const theirs = `last_processed_id:${name === 'import' ? 'all_feeds' : 'wavlake_only'}`;
  const stored = Number(state.cursor(name) ?? state.inheritedCursor('import_progress', theirs));
  return Number.isSafeInteger(stored) ? stored : undefined;
}

/** A run that resumes one with `--audit-replace` must not throw away that run's rows. */
async function openAudit(
  session: Session,
  state: CrawlState,
  name: string,
  { auditOutput, auditReplace = false, cursor }: ImportOptions,
): Promise<Audit | undefined> {
  if (auditOutput === undefined) return undefined;
  const file = path.resolve(auditOutput);
  const resumes = cursor === undefined && state.cursor(`${name}-replacing`) === file;
  const audit = await Audit.open(file, auditReplace && !resumes, session.batch.signal);
  session.onClose(() => audit.close());
  if (auditReplace) state.setCursor(`${name}-replacing`, file);
  return audit;
}
