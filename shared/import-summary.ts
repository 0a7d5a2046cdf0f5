import type { ImportPreview } from './contract/imports.ts';
import { plural } from './format.ts';

/** Such as "12 shows, 340 played episodes, 8 downloads". */
export function summariseImport({ feeds, episodes, profiles }: ImportPreview): string {
  const others = Object.entries({
    'played episode': episodes.played,
    'started episode': episodes.started,
    favourite: episodes.favourite,
    'queued episode': episodes.queued,
    download: episodes.downloaded,
    'device profile': profiles,
  });
  return [
    plural(feeds.length, 'show'),
    ...others.flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : [])),
  ].join(', ');
}

/** Null if the other app follows all of its shows. */
export function describeUnsubscribed({ unsubscribedShows }: ImportPreview): string | null {
  if (unsubscribedShows === 0) return null;
  return `Marks in ${plural(unsubscribedShows, 'other show')} that you do not follow are kept, and appear if you subscribe.`;
}
