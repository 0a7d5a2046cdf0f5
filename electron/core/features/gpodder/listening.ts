import { z } from 'zod';
import { normaliseFeedAddress } from '../../formats/feeds/address.ts';
import type { Database } from '../../platform/db/database.ts';
import type { EpisodeRow } from '../../store/episodes.ts';
import { showAt } from '../../store/shows.ts';
import type { OutgoingAction, SyncServer } from './server.ts';
import { UNSENT } from './state.ts';
import { withoutLogin } from './subscriptions.ts';

/** Nextcloud filters by an action's own time, so a phone that was offline sends into the past. */
const OVERLAP_SECONDS = 30 * 86_400;
const BATCH = 100;
/** "Played" can only be said as a position at the end, so an unknown length needs a stand-in. */
const USUAL_SECONDS = 3600;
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

interface Heard {
  podcast: string;
  episode: string;
  guid: string | null;
  at: string;
  position: number;
  total: number | null;
}

const isAtEnd = (position: number, total: number | null): boolean =>
  total !== null && total > 0 && total - position <= Math.min(30, total * 0.05);

/** Fills the inbox with the newest word on each episode. */
export async function pullActions(db: Database, server: SyncServer, from: number): Promise<void> {
  const isPaged = server.account.service === 'gpodder';
  for (let since = isPaged ? from : Math.max(from - OVERLAP_SECONDS, 0); ;) {
    const { actions, timestamp } = await server.actions(since);
    db.transaction(() => {
      for (const action of actions) receive(db, action);
      db.run('UPDATE gpodder_state SET actions_since = ?', timestamp);
    });
    if (!isPaged || actions.length === 0 || timestamp <= since) return;
    since = timestamp;
  }
}

function receive(db: Database, given: unknown): void {
  const { data } = actionSchema.safeParse(given);
  const position = data?.action === 'new' ? 0 : data?.action === 'play' ? data.position : null;
  if (!data || position === null) return;
  db.run(
    `INSERT INTO gpodder_inbox VALUES (@podcast, @episode, @guid, @at, @position, @total)
     ON CONFLICT DO UPDATE SET guid = @guid, at = @at, position = @position, total = @total WHERE @at >= at`,
    { ...data, position, at: data.timestamp.toISOString() },
  );
}

/** Returns how many episodes changed. What matches no episode yet stays in the inbox. */
export function applyInbox(db: Database): number {
  return db.transaction(() => {
    let changed = 0;
    for (const podcast of db.column<string>('SELECT DISTINCT podcast FROM gpodder_inbox')) {
      const [linked] = db.column<string>(
        'SELECT show_id FROM gpodder_shows WHERE url = ?',
        podcast,
      );
      const showId = linked ?? showAt(db, normaliseFeedAddress(podcast))?.id ?? null;
      const episodes = db.all<EpisodeRow>('SELECT * FROM episodes WHERE show_id = ?', showId);
      const byGuid = new Map(episodes.map((episode) => [episode.guid, episode]));
      const byUrl = new Map(episodes.map((each) => [withoutLogin(each.enclosure_url ?? ''), each]));
      const sql = 'SELECT * FROM gpodder_inbox WHERE podcast = ? ORDER BY at';
      for (const heard of db.all<Heard>(sql, podcast)) {
        const episode = (heard.guid && byGuid.get(heard.guid)) || byUrl.get(heard.episode);
        if (!episode) continue;
        if (takeOver(db, episode, heard)) changed += 1;
        db.run(
          'DELETE FROM gpodder_inbox WHERE podcast = ? AND episode = ?',
          podcast,
          heard.episode,
        );
      }
    }
    return changed;
  });
}

/** The later change wins. `remote_at` keeps a clock that runs ahead from winning twice. */
function takeOver(db: Database, episode: EpisodeRow, { at, position, total }: Heard): boolean {
  const { id } = episode;
  const isStale = db.get(
    `SELECT 1 FROM listening_changes WHERE episode_id = @id AND (changed_at >= @at OR remote_at >= @at)`,
    { id, at },
  );
  if (isStale) return false;
  const now = new Date().toISOString();
  const when = at < now ? at : now;
  // The other app's copy may have other adverts, so its total counts, unless it played far past that.
  const isOverrun = episode.is_measured && position > (total ?? 0) + OVERRUN_SECONDS;
  const played = Number(isAtEnd(position, (!isOverrun && total) || episode.duration_seconds));
  db.run(
    `UPDATE episodes SET played_at = iif(@played, coalesce(played_at, @when), NULL),
       position_seconds = iif(@played, NULL, nullif(@position, 0)), position_at = @when WHERE id = @id`,
    { id, when, played, position },
  );
  db.run('INSERT OR REPLACE INTO listening_changes VALUES (?, ?, 0, ?)', id, when, at);
  return true;
}

type UnsentRow = EpisodeRow & {
  enclosure_url: string;
  podcast: string;
  changed_at: string;
  unsent: number;
};

export async function pushActions(db: Database, server: SyncServer): Promise<number> {
  const rows = db.all<UnsentRow>(`SELECT e.*, g.url AS podcast, c.changed_at, c.unsent ${UNSENT}`);
  for (let at = 0; at < rows.length; at += BATCH) {
    const batch = rows.slice(at, at + BATCH);
    await server.sendActions(batch.map((row) => actionFor(row, server.account.service)));
    const sql = 'UPDATE listening_changes SET unsent = 0 WHERE episode_id = ? AND unsent = ?';
    db.transaction(() => batch.forEach(({ id, unsent }) => db.run(sql, id, unsent)));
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
    const end = total ?? USUAL_SECONDS;
    return { ...about, action: 'play', started: 0, position: end, total: end };
  }
  // An unplayed episode whose place is at the end would be taken for played.
  const place = Math.floor(row.position_seconds ?? 0);
  const position = isAtEnd(place, total) ? 0 : place;
  // Nextcloud keeps nothing but `play`.
  if (position === 0 && service === 'gpodder') return { ...about, action: 'new' };
  return { ...about, action: 'play', position, ...(total && { started: 0, total }) };
}
