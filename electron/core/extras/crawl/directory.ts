import { randomUUID } from 'node:crypto';
import type { Destination } from './model.ts';
import type { CrawlState } from './state.ts';

/** Delivers into the local directory, whose file `state` has open. */
export function directoryDestination(state: CrawlState): Destination {
  const withdraw = (url: string): void => {
    state.db.run('DELETE FROM listings WHERE url = :url OR crawled_url = :url', { url });
  };
  return {
    form: 'listing',
    withdraw,
    // An emptied directory gets a new id, so that no --skip-db holds its feeds for delivered.
    id: () => {
      const id = state.cursor('directory-id');
      if (id !== undefined) return id;
      const fresh = randomUUID();
      state.setCursor('directory-id', fresh);
      return fresh;
    },
    deliver(url, { home }, { listing, refusal }) {
      const { db } = state;
      db.transaction(() => {
        withdraw(url);
        withdraw(home);
        if (!listing) return;
        const { words, ...facts } = listing;
        db.run(
          `INSERT INTO listings (url, crawled_url, title, author, image_url, episode_count, latest_at)
           VALUES (:home, :url, :title, :author, :imageUrl, :episodeCount, :latestAt)`,
          { home, url, ...facts },
        );
        db.run(
          `INSERT INTO listing_search (rowid, title, author, about)
           VALUES (last_insert_rowid(), ?, ?, ?)`,
          ...words,
        );
      });
      return Promise.resolve(refusal ?? { outcome: 'accepted', reason: null });
    },
  };
}
