import type { Show } from '#shared/contract/library.ts';
import { AppError } from '#shared/errors.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Database } from '../../platform/db/database.ts';
import { hideLogin } from '../../platform/text/url-login.ts';
import * as showStore from '../../store/shows.ts';
import type { CountedRow } from '../../store/shows.ts';
import { splitLogin } from '../feeds/login.ts';
import { artUrl } from './art.ts';

export function listShows(db: Database): Show[] {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return showStore
    .listWithCounts(db)
    .map(toShow)
    .sort((a, b) => compare(a.title, b.title));
}

/** An id or a URL wins over a title, and an exact title over one in another case. */
export function findShow(db: Database, name: string): Show {
  const shows = listShows(db);
  const atUrl = showStore.showAt(db, splitLogin(normaliseFeedUrl(name)).url);
  const tests: ((show: Show) => boolean)[] = [
    (show) => show.id === name || show.id === atUrl?.id,
    (show) => show.title === name,
    (show) => collisionKey(show.title) === collisionKey(name.trim()),
  ];
  const [found, ...others] =
    tests.map((test) => shows.filter(test)).find(({ length }) => length) ?? [];
  if (!found)
    throw new AppError('not-found', `No show has the id, URL or title "${hideLogin(name)}".`);
  if (others.length === 0) return found;
  const ids = [found, ...others].map((show) => show.id).join(', ');
  throw new AppError('invalid-input', `Several shows are called "${name}". Use an id: ${ids}`);
}

function toShow(row: CountedRow): Show {
  return {
    id: row.id,
    title: row.title,
    url: row.url,
    author: row.author,
    description: row.description,
    link: row.link,
    art: artUrl('show', row.id, row.image_url),
    episodeCount: row.episodes,
    unplayedCount: row.unplayed,
    downloadedCount: row.downloaded,
    refreshedAt: row.refreshed_at,
    error: row.error,
    tags: JSON.parse(row.tags) as string[],
    serial: row.is_serial === 1,
    paused: row.paused === 1,
    ended: row.ended === 1,
    hasLogin: row.has_login === 1,
    hasOlderPages: row.older_page_url !== null,
    refreshMinutes: row.refresh_minutes,
    nextRefreshAt: row.paused || row.ended ? null : row.next_refresh_at,
  };
}
