import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../platform/db/database.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import * as actionStore from '../../store/listening/gpodder-actions.ts';
import type { UnsentRow } from '../../store/listening/gpodder-actions.ts';
import { isAtEnd, OVERRUN_SECONDS, UNKNOWN_SECONDS } from './lengths.ts';
import type { OutgoingAction, SyncServer } from './server.ts';
import { spellingToSend, urlKey, withoutLogin } from './urls.ts';

const BATCH = 100;
/** A second that fills one of gpodder.net's pages stops other apps from reading past it. */
const MAX_IN_A_SECOND = 500;
/** A change that has waited longer than this is sent as backlog. */
const BACKLOG_MS = 120_000;
/** How much longer adverts may make the phone's copy. */
const MAX_STRETCH = 1.25;
const MAX_WAIT_MS = 2000;

const secondOf = (time: string | null): number => Math.floor(Date.parse(time ?? '') / 1000) || 0;
const isBacklog = (row: UnsentRow): boolean => Date.now() - Date.parse(row.changed_at) > BACKLOG_MS;

/**
 * Dates each action by its upload, because a phone asks only for actions since its last sync.
 * Returns how many were sent.
 */
export async function pushActions(
  db: Database,
  server: SyncServer,
  job: JobContext,
): Promise<number> {
  const isNextcloud = server.account.service === 'nextcloud';
  const unsent = actionStore.unsentChanges(db);
  const rows = unsent.filter(isNews);
  actionStore.markSent(
    db,
    unsent.filter((row) => !isNews(row)),
  );
  let second = 0;
  for (let done = 0; done < rows.length; done += BATCH) {
    job.progress(done / rows.length, 'Play positions');
    // Nextcloud would not show this second's actions to a phone that has just synced.
    const now = Math.floor(server.now() / 1000) + Number(isNextcloud);
    second = Math.max(now, second + Number(!isNextcloud && done % MAX_IN_A_SECOND === 0));
    const batch = rows.slice(done, done + BATCH);
    const actions = db.transaction(() => batch.map((row) => prepare(db, row, second, isNextcloud)));
    await server.sendActions(actions);
    actionStore.markSent(db, batch);
    // gpodder.net shows an action only once its time has come.
    const latest = Math.max(...actions.map(({ timestamp }) => Date.parse(`${timestamp}Z`)));
    const wait = latest - server.now();
    const isPause = (done + BATCH) % MAX_IN_A_SECOND === 0 || done + BATCH >= rows.length;
    if (!isNextcloud && isPause && wait > 0 && wait <= MAX_WAIT_MS) await sleep(wait);
  }
  return rows.length;
}

/** An old "unplayed" for an episode that the server never heard of could only wipe a phone's place. */
const isNews = (row: UnsentRow): boolean =>
  Boolean(
    row.played_at ?? row.sent_at ?? row.remote_at ?? (row.position_seconds || !isBacklog(row)),
  );

/** Records the action before it is sent, since the server may take it and the reply get lost. */
function prepare(
  db: Database,
  row: UnsentRow,
  second: number,
  isNextcloud: boolean,
): OutgoingAction {
  // It must be the episode's latest action, also after a phone whose clock is ahead.
  const time = Math.max(second, secondOf(row.remote_at) + 1, secondOf(row.sent_at) + 1);
  const at = new Date(time * 1000).toISOString();
  const about = {
    podcast: isNextcloud ? row.podcast : spellingToSend(row.podcast, row.feed_url),
    episode: withoutLogin(row.enclosure_url),
    guid: row.guid ?? undefined,
    timestamp: at.slice(0, 19),
  };
  const episode = urlKey(about.episode);
  const { position, total } = placeOf(row);
  // gpodder.net drops an action whose numbers it has had before, whatever its time.
  const taken = new Set(isNextcloud ? [] : actionStore.startsSent(db, episode, position));
  // Nextcloud keeps nothing but `play`.
  const isNew = position === 0 && !isNextcloud && !isBacklog(row) && !taken.has(-1);
  let started = isNew ? -1 : isBacklog(row) ? position || total : 0;
  if (taken.has(started)) started = firstUnused(taken);
  actionStore.addSent(db, { episode, at, started, position });
  actionStore.setSentAt(db, row.id, at);
  return isNew
    ? { ...about, action: 'new' }
    : { ...about, action: 'play', started, position, total };
}

function firstUnused(taken: ReadonlySet<number>): number {
  let value = 0;
  while (taken.has(value)) value += 1;
  return value;
}

/** AntennaPod reads no position without a total, and judges "played" by the length of its own copy. */
function placeOf(row: UnsentRow): { position: number; total: number } {
  const own = row.duration_seconds ?? 0;
  const theirs = row.remote_total ?? 0;
  const isOtherFile = row.is_measured && theirs > own * MAX_STRETCH;
  const total = Math.ceil(isOtherFile ? own : Math.max(own, theirs)) || UNKNOWN_SECONDS;
  if (row.played_at !== null) return { position: total, total };
  const position = Math.floor(row.position_seconds ?? 0);
  if (!row.is_measured && position > total + OVERRUN_SECONDS)
    return { position, total: UNKNOWN_SECONDS };
  // An unplayed episode whose position is at the end would be taken for played.
  return { position: isAtEnd(position, total) ? 0 : position, total };
}
