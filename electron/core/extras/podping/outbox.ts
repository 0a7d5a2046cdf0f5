import type { OutboxState, OutgoingPing, WaitingPing } from '#shared/contract/extras/podping.ts';
import type { Database } from '../../platform/db/database.ts';

const BATCH_SIZE = 1000;
const SHOWN = 20;
const IN_ORDER = "ORDER BY reason != 'live', row";
const IS_DUE = "coalesce(retry_at, '') <= ?";

export interface QueuedPing extends OutgoingPing {
  row: number;
  repeats: number;
}

const now = (): string => new Date().toISOString();

/** A duplicate keeps the queue position of the ping that is already waiting. */
function insert(db: Database, { url, reason, medium }: OutgoingPing): void {
  db.run(
    `INSERT INTO podping_outbox (url, reason, medium, queued_at) VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET repeats = repeats + 1`,
    ...[url, reason, medium, now()],
  );
}

export function queuePings(db: Database, pings: readonly OutgoingPing[]): void {
  // The caller is told that the ping is safe, so it has to outlast a power cut too.
  db.durableTransaction(() => {
    for (const ping of pings) {
      // `live` is sent first, so an earlier `liveEnd` would otherwise arrive after it.
      if (ping.reason === 'live')
        db.run("DELETE FROM podping_outbox WHERE url = ? AND reason = 'liveEnd'", ping.url);
      insert(db, ping);
    }
  });
}

export function duePings(db: Database, limit = BATCH_SIZE): QueuedPing[] {
  return db.all<QueuedPing>(
    `SELECT row, url, reason, medium, repeats FROM podping_outbox WHERE ${IS_DUE} ${IN_ORDER} LIMIT ?`,
    ...[now(), limit],
  );
}

/** A ping that was queued again during sending is sent again, because the feed may have changed. */
export function markSent(db: Database, pings: readonly QueuedPing[]): void {
  db.transaction(() => {
    for (const ping of pings) {
      const sql = 'DELETE FROM podping_outbox WHERE row = ? RETURNING repeats';
      const [repeats = 0] = db.column<number>(sql, ping.row);
      if (repeats > ping.repeats) insert(db, ping);
    }
    db.run('UPDATE podping_state SET last_sent_at = ?', now());
  });
}

export function postponePings(
  db: Database,
  which: readonly QueuedPing[] | 'all due',
  error: string,
  waitMs: number,
): void {
  const update = 'UPDATE podping_outbox SET attempts = attempts + 1, error = ?, retry_at = ? WHERE';
  const retryAt = new Date(Date.now() + waitMs).toISOString();
  db.transaction(() => {
    if (which === 'all due') db.run(`${update} ${IS_DUE}`, error, retryAt, now());
    else for (const { row } of which) db.run(`${update} row = ?`, error, retryAt, row);
  });
}

export function makeAllDue(db: Database): void {
  db.run('UPDATE podping_outbox SET retry_at = NULL');
}

export function emptyOutbox(db: Database): number {
  return db.run('DELETE FROM podping_outbox');
}

export function waitingCount(db: Database): number {
  return db.column<number>('SELECT count(*) FROM podping_outbox')[0] ?? 0;
}

export function outboxState(db: Database): OutboxState {
  return {
    waiting: waitingCount(db),
    next: db.all<WaitingPing>(
      `SELECT url, reason, medium, queued_at AS queuedAt, attempts, retry_at AS retryAt, error
       FROM podping_outbox ${IN_ORDER} LIMIT ${SHOWN}`,
    ),
    lastSentAt: db.column<string | null>('SELECT last_sent_at FROM podping_state')[0] ?? null,
  };
}
