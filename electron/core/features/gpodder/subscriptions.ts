import { normaliseFeedAddress } from '../../formats/feeds/address.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Services } from '../../platform/services.ts';
import { showAt } from '../../store/shows.ts';
import type { Downloads } from '../downloads/downloads.ts';
import { splitLogin } from '../feeds/login.ts';
import { forEachFeed } from '../library/refresh/each-feed.ts';
import { subscribeTo } from '../library/subscriptions.ts';
import type { SyncServer } from './server.ts';
import { SHOWS_TO_ADD, SHOWS_TO_REMOVE } from './state.ts';

/** Keeps the server's spelling, except that no password goes into the library. */
export function withoutLogin(address: string): string {
  const { url, credentials } = splitLogin(address);
  return credentials ? url : address;
}

/** Only a show that both sides had is ever unsubscribed, and its files stay. */
export async function pullSubscriptions(
  services: Services,
  downloads: Downloads,
  { add, remove, timestamp }: Awaited<ReturnType<SyncServer['subscriptions']>>,
  job: JobContext,
): Promise<{ subscribed: number; unsubscribed: number }> {
  const { db } = services;
  const followed = (): string[] => db.column('SELECT id FROM shows WHERE subscribed');
  const before = new Set(followed());
  const dropped = db.transaction(() => {
    const showIds = remove.flatMap((url) =>
      db.column<string | null>(
        'DELETE FROM gpodder_shows WHERE url = ? RETURNING show_id',
        withoutLogin(url),
      ),
    );
    for (const url of add.map(withoutLogin)) {
      const show = showAt(db, normaliseFeedAddress(url));
      const id = show?.subscribed ? show.id : null;
      db.run('INSERT OR IGNORE INTO gpodder_shows (url, show_id) VALUES (?, ?)', url, id);
    }
    db.run('UPDATE gpodder_state SET subscriptions_since = ?', timestamp);
    return showIds.filter((id) =>
      db.run(
        `UPDATE shows SET subscribed = 0 WHERE id = @id AND subscribed
           AND NOT EXISTS (SELECT 1 FROM gpodder_shows WHERE show_id = @id)`,
        { id },
      ),
    );
  });
  for (const id of dropped)
    await downloads.cancel(db.column('SELECT id FROM episodes WHERE show_id = ?', id));

  const asGiven = new Map(add.map((url) => [withoutLogin(url), url]));
  const unread = db.all<{ url: string }>('SELECT url FROM gpodder_shows WHERE show_id IS NULL');
  const added = new Set<string>();
  await forEachFeed(services, unread, job, async (row) => {
    const { url, credentials } = splitLogin(normaliseFeedAddress(asGiven.get(row.url) ?? row.url));
    const note = 'UPDATE gpodder_shows SET show_id = ?, problem = ? WHERE url = ?';
    try {
      const id = await subscribeTo(services, url, credentials, job.signal);
      db.run(note, id, null, row.url);
      if (!before.has(id)) added.add(id);
    } catch (error) {
      if (!job.signal.aborted) db.run(note, null, toFailure(error).message, row.url);
    }
  });
  return { subscribed: added.size, unsubscribed: dropped.length };
}

/** Sends how the library differs from what the server is known to have. */
export async function pushSubscriptions({ db }: Services, server: SyncServer): Promise<number> {
  const added = db.all<{ id: string; url: string }>(SHOWS_TO_ADD);
  const add = added.map(({ url }) => url);
  const remove = db.column<string>(SHOWS_TO_REMOVE).filter((url) => !add.includes(url));
  if (add.length + remove.length === 0) return 0;
  const rewritten = await server.sendSubscriptions(add, remove);
  db.transaction(() => {
    for (const url of remove) db.run('DELETE FROM gpodder_shows WHERE url = ?', url);
    for (const { id, url } of added) {
      const theirs = rewritten.has(url) ? rewritten.get(url) : url;
      const problem = theirs ? null : 'The server refused this address.';
      db.run('INSERT OR REPLACE INTO gpodder_shows VALUES (?, ?, ?)', theirs || url, id, problem);
    }
  });
  return add.length + remove.length;
}
