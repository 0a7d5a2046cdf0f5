import type { Database } from '../../platform/db/database.ts';
import type { EpisodeRow } from '../episodes.ts';

/** oPodSync refuses a whole upload for one URL that is not http. */
export const UNSENT = `FROM listening_changes c JOIN episodes e ON e.id = c.episode_id
  JOIN gpodder_shows g ON g.show_id = e.show_id AND g.problem IS NULL JOIN shows s ON s.id = e.show_id
  WHERE c.unsent AND NOT s.has_login
    AND (e.enclosure_url GLOB 'http://[^/]*' OR e.enclosure_url GLOB 'https://[^/]*') GROUP BY e.id`;

/** Where another app stopped in an episode. It waits in the inbox until the episode is known here. */
export interface RemotePosition {
  podcast: string;
  episode: string;
  guid: string | null;
  at: string;
  started: number | null;
  position: number;
  total: number | null;
}

/** Keeps only the latest position of each episode. */
export function addToInbox(db: Database, remote: RemotePosition): void {
  db.run(
    `INSERT INTO gpodder_inbox VALUES (@podcast, @episode, @guid, @at, @position, @total, @started)
     ON CONFLICT DO UPDATE SET guid = @guid, at = @at, position = @position, total = @total, started = @started
     WHERE @at >= at`,
    remote,
  );
}

/** The newest first. */
export function inbox(db: Database): RemotePosition[] {
  return db.all('SELECT * FROM gpodder_inbox ORDER BY at DESC');
}

export function removeFromInbox(db: Database, { podcast, episode }: RemotePosition): void {
  db.run('DELETE FROM gpodder_inbox WHERE podcast = ? AND episode = ?', podcast, episode);
}

export function episodesAt(db: Database, urls: readonly string[]): EpisodeRow[] {
  const sql = 'SELECT * FROM episodes WHERE enclosure_url IN (SELECT value FROM json_each(?))';
  return urls.length === 0 ? [] : db.all(sql, JSON.stringify(urls));
}

export interface ChangeRow {
  changed_at: string;
  unsent: number;
  remote_at: string | null;
  remote_total: number | null;
  sent_at: string | null;
}

export function changeOf(db: Database, id: string): ChangeRow | undefined {
  return db.get('SELECT * FROM listening_changes WHERE episode_id = ?', id);
}

export function applyPosition(
  db: Database,
  id: string,
  { at, position }: RemotePosition,
  played: boolean,
): void {
  const now = new Date().toISOString();
  const when = at < now ? at : now;
  db.run(
    `UPDATE episodes SET played_at = iif(@played, coalesce(played_at, @when), NULL),
       position_seconds = iif(@played, NULL, nullif(@position, 0)), position_at = @when WHERE id = @id`,
    { id, when, played: Number(played), position },
  );
  db.run(
    `INSERT INTO listening_changes (episode_id, changed_at, unsent) VALUES (@id, @when, 0)
     ON CONFLICT DO UPDATE SET changed_at = @when, unsent = 0`,
    { id, when },
  );
}

/** Records that an action has been considered, so that reading it again changes nothing. */
export function noteRemote(
  db: Database,
  id: string,
  { at, total, resend }: { at: string; total: number | null; resend: boolean },
): void {
  db.run(
    `UPDATE listening_changes SET remote_at = @at, remote_total = coalesce(@total, remote_total),
       unsent = max(unsent, @resend) WHERE episode_id = @id`,
    { id, at, total, resend: Number(resend) },
  );
}

export type UnsentRow = EpisodeRow &
  ChangeRow & { enclosure_url: string; podcast: string; feed_url: string | null };

/** The newest first. */
export function unsentChanges(db: Database): UnsentRow[] {
  return db.all(
    `SELECT e.*, c.*, g.url AS podcast, s.url AS feed_url ${UNSENT} ORDER BY c.changed_at DESC`,
  );
}

/** An episode that has changed again since `rows` were read stays unsent. */
export function markSent(db: Database, rows: readonly UnsentRow[]): void {
  const sql = 'UPDATE listening_changes SET unsent = 0 WHERE episode_id = ? AND unsent = ?';
  db.transaction(() => rows.forEach(({ id, unsent }) => db.run(sql, id, unsent)));
}

/** `episode` is the key of the URL. A missing number is -1. */
interface SentAction {
  episode: string;
  at: string;
  started: number;
  position: number;
}

export function addSent(db: Database, sent: SentAction): void {
  db.run('INSERT OR IGNORE INTO gpodder_sent VALUES (@episode, @at, @started, @position)', sent);
}

export function setSentAt(db: Database, id: string, at: string): void {
  db.run('UPDATE listening_changes SET sent_at = ? WHERE episode_id = ?', at, id);
}

export function wasSent(db: Database, sent: SentAction): boolean {
  const sql = `SELECT 1 FROM gpodder_sent
    WHERE episode = @episode AND position = @position AND started = @started AND at = @at`;
  return db.get(sql, sent) !== undefined;
}

/** The values of `started` with which this position has been sent. */
export function startsSent(db: Database, episode: string, position: number): number[] {
  const sql = 'SELECT started FROM gpodder_sent WHERE episode = ? AND position = ?';
  return db.column(sql, episode, position);
}

export function feedsReadAt(db: Database, second: number): string[] {
  return db.column('SELECT podcast FROM gpodder_crowded WHERE second = ?', second);
}

export function markReadAt(db: Database, second: number, podcast: string): void {
  db.run('INSERT OR IGNORE INTO gpodder_crowded VALUES (?, ?)', second, podcast);
}

export function startRereading(db: Database): void {
  db.transaction(() => {
    db.run('DELETE FROM gpodder_crowded');
    db.run('UPDATE gpodder_state SET actions_since = 0, reread_at = ?', new Date().toISOString());
  });
}
