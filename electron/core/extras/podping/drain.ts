import path from 'node:path';
import type { DrainReport } from '#shared/contract/extras/podping.ts';
import { tryLock, type Lock } from '../../platform/db/lock.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import { HttpError } from '../../platform/net/errors.ts';
import { pause } from '../../platform/net/reconnect.ts';
import type { Uses } from '../../platform/services.ts';
import { duePings, markSent, outboxState, postponePings, waitingCount } from './outbox.ts';
import { openWriter, type PingBatch, type Writer } from './writer.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'http' | 'log'>;
const RETRY_MS = 180_000;
const MAX_RETRY_AFTER_MS = 3_600_000;
const LOCK_POLL_MS = 100;

/**
 * Sends every ping that is due. A ping leaves the outbox only after it was accepted, so a crash
 * can repeat one request but lose none.
 */
export async function drainOutbox(services: Needs, job: JobContext): Promise<DrainReport> {
  const { db, events } = services;
  const lock = await waitForLock(services, job.signal);
  let sent = 0;
  try {
    let writer: Writer | undefined;
    for (let batch = duePings(db); batch.length > 0; batch = duePings(db)) {
      writer ??= await openWriter(services);
      const total = sent + waitingCount(db);
      for (const request of writer.pack(batch)) {
        // A `live` may have come in meanwhile, or the outbox been emptied.
        if (duePings(db, 1)[0]?.row !== request[0].row) break;
        sent += await deliver(services, writer, request, job.signal);
        job.progress(sent / total, `${sent} of ${total}`);
        events.changed('podping.changed');
      }
    }
  } catch (error) {
    job.signal.throwIfAborted();
    postpone(services, 'all due', error);
  } finally {
    lock.release();
    events.changed('podping.changed');
  }
  const { waiting, next } = outboxState(db);
  return { sent, waiting, errors: [...new Set(next.flatMap(({ error }) => error ?? []))] };
}

/** Returns how many were sent. */
async function deliver(
  services: Needs,
  writer: Writer,
  request: PingBatch,
  signal: AbortSignal,
): Promise<number> {
  try {
    await writer.write(request, signal);
  } catch (error) {
    // These statuses concern one URL, which must not block the other pings.
    if (!(error instanceof HttpError) || ![400, 414].includes(error.status)) throw error;
    postpone(services, request, error);
    return 0;
  }
  markSent(services.db, request);
  return request.length;
}

function postpone({ db, log }: Needs, which: PingBatch | 'all due', error: unknown): void {
  const { code, message } = toFailure(error);
  if (code === 'internal') log('Sending pings failed', error);
  const asked = error instanceof HttpError ? (error.retryAfterMs ?? 0) : 0;
  postponePings(db, which, message, Math.max(RETRY_MS, Math.min(asked, MAX_RETRY_AFTER_MS)));
}

/** Only one process sends at a time, which keeps the pings in order. */
async function waitForLock({ home }: Uses<'home'>, signal: AbortSignal): Promise<Lock> {
  for (;;) {
    signal.throwIfAborted();
    const lock = tryLock(path.join(home.folder, 'podping.lock'));
    if (lock) return lock;
    await pause(LOCK_POLL_MS, signal);
  }
}
