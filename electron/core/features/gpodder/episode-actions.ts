import { z } from 'zod';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Database } from '../../platform/db/database.ts';
import * as episodeStore from '../../store/episodes.ts';
import type { EpisodeRow } from '../../store/episodes.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';
import type { RemotePosition, UnsentRow } from '../../store/listening/gpodder.ts';
import { showAt } from '../../store/shows.ts';
import type { OutgoingAction, SyncServer } from './server.ts';
import { withoutLogin } from './subscriptions.ts';

/** Nextcloud filters by an action's own time, so a phone that was offline adds actions before the last sync. */
const OVERLAP_SECONDS = 30 * 86_400;
const BATCH = 100;
/** "Played" can only be said as a position at the end, so an unknown length needs a stand-in. */
const FALLBACK_SECONDS = 3600;
const OVERRUN_SECONDS = 5;

const seconds = z.number().min(0).nullable().catch(null);
const actionSchema = z.object({
  podcast: z.string().transform(withoutLogin),
  episode: z.string().transform(withoutLogin),
  guid: z.string().min(1).nullable().catch(null),
  action: z.string().toLowerCase(),
  timestamp: z
    .string()
    .transform((text) => new Date(/(Z|[+-]\d\d:?\d\d)$/.test(text) ? text : `${text}Z`))
    .pipe(z.date()),
  position: seconds,
  total: seconds,
});

const isAtEnd = (position: number, total: number | null): boolean =>
  total !== null && total > 0 && total - position <= Math.min(30, total * 0.05);

/** Fills the inbox with the latest action on each episode. */
export async function pullActions(db: Database, server: SyncServer, from: number): Promise<void> {
  const isPaged = server.account.service === 'gpodder';
  for (let since = isPaged ? from : Math.max(from - OVERLAP_SECONDS, 0); ;) {
    const { actions, timestamp } = await server.actions(since);
    db.transaction(() => {
      for (const action of actions) receive(db, action);
      gpodderStore.updateState(db, { actions_since: timestamp });
    });
    if (!isPaged || actions.length === 0 || timestamp <= since) return;
    since = timestamp;
  }
}

function receive(db: Database, given: unknown): void {
  const { data } = actionSchema.safeParse(given);
  const position = data?.action === 'new' ? 0 : data?.action === 'play' ? data.position : null;
  if (!data || position === null) return;
  gpodderStore.addToInbox(db, { ...data, position, at: data.timestamp.toISOString() });
}

/** Returns how many episodes changed. What matches no episode yet stays in the inbox. */
export function applyInbox(db: Database): number {
  return db.transaction(() => {
    let changed = 0;
    for (const podcast of gpodderStore.feedsInInbox(db)) {
      const showId =
        gpodderStore.showIdOfFeed(db, podcast) ?? showAt(db, normaliseFeedUrl(podcast))?.id;
      if (showId === undefined) continue;
      const episodes = episodeStore.ofShow(db, showId);
      const byGuid = new Map(episodes.map((episode) => [episode.guid, episode]));
      const byUrl = new Map(episodes.map((each) => [withoutLogin(each.enclosure_url ?? ''), each]));
      for (const remote of gpodderStore.inboxOf(db, podcast)) {
        const episode = (remote.guid && byGuid.get(remote.guid)) || byUrl.get(remote.episode);
        if (!episode) continue;
        if (gpodderStore.applyPosition(db, episode.id, remote, isFinished(episode, remote)))
          changed += 1;
        gpodderStore.removeFromInbox(db, remote);
      }
    }
    return changed;
  });
}

/** The other app's copy may have other adverts, so its total counts, unless it played far past that. */
function isFinished(episode: EpisodeRow, { position, total }: RemotePosition): boolean {
  const isOverrun = episode.is_measured && position > (total ?? 0) + OVERRUN_SECONDS;
  return isAtEnd(position, (!isOverrun && total) || episode.duration_seconds);
}

export async function pushActions(db: Database, server: SyncServer): Promise<number> {
  const rows = gpodderStore.unsentChanges(db);
  for (let at = 0; at < rows.length; at += BATCH) {
    const batch = rows.slice(at, at + BATCH);
    await server.sendActions(batch.map((row) => actionFor(row, server.account.service)));
    gpodderStore.markSent(db, batch);
  }
  return rows.length;
}

function actionFor(row: UnsentRow, service: string): OutgoingAction {
  const about = {
    podcast: row.podcast,
    episode: withoutLogin(row.enclosure_url),
    guid: row.guid ?? undefined,
    timestamp: row.changed_at.slice(0, 19),
  };
  const total = Math.ceil(row.duration_seconds ?? 0) || null;
  if (row.played_at !== null) {
    const end = total ?? FALLBACK_SECONDS;
    return { ...about, action: 'play', started: 0, position: end, total: end };
  }
  // An unplayed episode whose position is at the end would be taken for played.
  const savedPosition = Math.floor(row.position_seconds ?? 0);
  const position = isAtEnd(savedPosition, total) ? 0 : savedPosition;
  // Nextcloud keeps nothing but `play`.
  if (position === 0 && service === 'gpodder') return { ...about, action: 'new' };
  return { ...about, action: 'play', position, ...(total && { started: 0, total }) };
}
