import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Database } from '../../platform/db/database.ts';
import * as episodeStore from '../../store/episodes.ts';
import type { EpisodeRow } from '../../store/episodes.ts';
import * as actionStore from '../../store/listening/gpodder-actions.ts';
import type { RemotePosition } from '../../store/listening/gpodder-actions.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';
import { showAt } from '../../store/shows.ts';
import { beforeRewrite, urlKey, withoutLogin } from './urls.ts';

type Finder = (remote: RemotePosition) => EpisodeRow | undefined;

const withoutQuery = (url: string): string => urlKey(url.replace(/\?.*/, ''));

/** Pairs actions with their episodes, in the order given. Leaves out those that have none. */
export function matchEpisodes(
  db: Database,
  remotes: readonly RemotePosition[],
): { remote: RemotePosition; episode: EpisodeRow }[] {
  const feeds = gpodderStore.serverFeeds(db).filter(({ show_id: id }) => id !== null);
  const listed = new Map(feeds.map(({ url, show_id: id }) => [urlKey(url), id]));
  const showIdOf = (podcast: string): string | undefined =>
    gpodderStore.showIdOfFeed(db, podcast) ??
    showAt(db, normaliseFeedUrl(podcast))?.id ??
    listed.get(urlKey(podcast)) ??
    undefined;
  const finders = new Map<string, Finder>();
  for (const podcast of new Set(remotes.map((remote) => remote.podcast))) {
    const showId = showIdOf(podcast);
    if (showId !== undefined) finders.set(podcast, finderIn(episodeStore.ofShow(db, showId)));
  }
  // The phone may know a show by a URL that was never seen here.
  const strays = remotes.filter(({ podcast }) => !finders.has(podcast));
  const urls = strays.flatMap(({ episode }) => [episode, beforeRewrite(episode)]);
  const anywhere = indexBy(actionStore.episodesAt(db, urls), urlKey);
  return remotes.flatMap((remote) => {
    const find = finders.get(remote.podcast);
    const episode = find ? find(remote) : anywhere.get(urlKey(remote.episode));
    return episode ? { remote, episode } : [];
  });
}

function indexBy(
  episodes: readonly EpisodeRow[],
  keyOf: (url: string) => string,
): Map<string, EpisodeRow> {
  return new Map(
    episodes.flatMap((each) => (each.enclosure_url ? [[keyOf(each.enclosure_url), each]] : [])),
  );
}

/** gpodder.net drops the guid and rewrites the URL, so the URL is tried ever more loosely. */
function finderIn(episodes: readonly EpisodeRow[]): Finder {
  const byGuid = new Map(episodes.map((episode) => [episode.guid, episode]));
  const byUrl = indexBy(episodes, withoutLogin);
  let byKey: Map<string, EpisodeRow> | undefined;
  let byPath: Map<string, EpisodeRow> | undefined;
  return ({ guid, episode: url }) => {
    const found =
      (guid === null ? undefined : byGuid.get(guid)) ??
      byUrl.get(url) ??
      (byKey ??= indexBy(episodes, urlKey)).get(urlKey(url));
    if (found || guid !== null) return found;
    // A token may differ between devices, but in some shows the query is what names the episode.
    byPath ??= indexBy(episodes, withoutQuery);
    return byPath.size > 1 && byPath.size === byUrl.size
      ? byPath.get(withoutQuery(url))
      : undefined;
  };
}
