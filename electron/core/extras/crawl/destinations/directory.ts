import { randomUUID } from 'node:crypto';
import { addListing, removeListing } from '../../../store/directory.ts';
import type { Destination } from '../model.ts';
import type { CrawlState } from '../state.ts';

/** Delivers into the local directory, whose file `state` has open. */
export function directoryDestination(state: CrawlState): Destination {
  const withdraw = (url: string): void => removeListing(state.db, url);
  return {
    form: 'listing',
    withdraw,
    // An emptied directory gets a new id, so that no --skip-db treats its feeds as delivered.
    id: () => {
      const id = state.cursor('directory-id');
      if (id !== undefined) return id;
      const fresh = randomUUID();
      state.setCursor('directory-id', fresh);
      return fresh;
    },
    deliver(url, { permanentUrl }, { listing, refusal }) {
      state.db.transaction(() => {
        withdraw(url);
        withdraw(permanentUrl);
        if (listing) addListing(state.db, { url: permanentUrl, crawledUrl: url }, listing);
      });
      return Promise.resolve(refusal ?? { outcome: 'accepted', reason: null });
    },
  };
}
