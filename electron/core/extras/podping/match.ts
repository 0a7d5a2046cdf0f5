import { splitLogin } from '../../features/feeds/login.ts';
import { normaliseFeedUrl } from '../../formats/feeds/url.ts';
import type { Database } from '../../platform/db/database.ts';
import { channelOf, showAt, withHiveAccounts, type ShowRow } from '../../store/shows.ts';
import type { ReceivedPing } from './source.ts';

const HTTP_URL = /^https?:\/\//i;

export function isFollowed(show: ShowRow | undefined): show is ShowRow & { url: string } {
  return show?.subscribed === 1 && show.url !== null && !show.paused && !show.ended;
}

export function sameGuid(a: string | undefined, b: string | undefined): boolean {
  return Boolean(a) && a?.trim().toLowerCase() === b?.trim().toLowerCase();
}

/** Whether the stored feed names the sender, refuses it, or accepts any sender. */
function senderStatus(
  db: Database,
  show: ShowRow,
  accounts: readonly string[],
): 'named' | 'refused' | 'open' {
  const { usesPodping, hiveAccounts = [] } = channelOf(db, show).podcast.podping ?? {};
  if (usesPodping === false) return 'refused';
  if (hiveAccounts.length === 0) return 'open';
  const isNamed = hiveAccounts.some(({ account }) =>
    accounts.includes(account?.toLowerCase().replace(/^@/, '') ?? ''),
  );
  return isNamed ? 'named' : 'refused';
}

/** The subscriptions that a ping may refresh. */
export function showsToRefresh(db: Database, ping: ReceivedPing): ShowRow[] {
  const shows = ping.iris
    .filter((iri) => HTTP_URL.test(iri))
    .map(normaliseFeedUrl)
    // People subscribe by either scheme, and the publisher pings only one.
    .flatMap((url) => ['http:', 'https:'].map((scheme) => url.replace(/^https?:/, scheme)))
    .map((url) => showAt(db, url))
    .filter(isFollowed);
  return [...new Map(shows.map((show) => [show.id, show])).values()].filter((show) => {
    const status = senderStatus(db, show, ping.accounts);
    return status === 'named' || (status === 'open' && ping.isTrusted);
  });
}

/** The moves that a `newIRI` ping is authorised to request. The new URL still has to be checked. */
export function requestedMoves(db: Database, ping: ReceivedPing): { show: ShowRow; url: string }[] {
  const candidates = withHiveAccounts(db)
    .filter((show) => isFollowed(show) && senderStatus(db, show, ping.accounts) === 'named')
    .map((show) => ({ show, guid: channelOf(db, show).podcast.guid?.value }));
  return ping.iris.flatMap((iri, at) => {
    const [only, second] = candidates.filter(({ guid }) => sameGuid(guid, ping.guids[at]));
    // A public feed and a paid one can share a guid, and the ping does not say which has moved.
    if (!only || second || !HTTP_URL.test(iri)) return [];
    const { url } = splitLogin(normaliseFeedUrl(iri));
    return url === only.show.url ? [] : { show: only.show, url };
  });
}
