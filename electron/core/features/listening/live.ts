import type { LiveShow } from '#shared/contract/listening.ts';
import type { Channel, LiveItem } from '#shared/feed/model.ts';
import { isHttpUrl } from '#shared/http-url.ts';
import type { Uses } from '../../platform/services.ts';
import * as showStore from '../../store/shows.ts';
import type { ShowRow } from '../../store/shows.ts';
import { linksOf } from './links.ts';
import { playableOf } from './playback.ts';
import { streamUrl } from './stream.ts';

const MAX_LIVE_ITEMS = 10;
/** Playlists name further URLs, which the window may not load. */
const PLAYLIST = /mpegurl|dash\+xml|scpls|\.(m3u8?|mpd|pls)(\?|$)/i;

function streamsOf({ enclosures, podcast }: LiveItem): string[] {
  const alternates = (podcast.alternateEnclosures ?? []).flatMap(({ type, sources = [] }) =>
    sources.map(({ uri }) => ({ url: uri, type })),
  );
  const usable = [...enclosures, ...alternates].flatMap(({ url, type }) =>
    isHttpUrl(url) && !PLAYLIST.test(url) && !PLAYLIST.test(type ?? '') ? url : [],
  );
  return [...new Set(usable)];
}

/** The live items that are on the air or still to come. The status decides: the times are only estimates. */
export function liveItemsOf(
  services: Uses<'db' | 'config'>,
  show: ShowRow,
  channel: Channel,
): LiveShow[] {
  const current = channel.liveItems.flatMap((item): LiveShow[] => {
    const { status } = item;
    if (status !== 'live' && status !== 'pending') return [];
    const playable = playableOf(services, show, {
      kind: 'live',
      guid: item.guid,
      title: item.title ?? show.title,
      sources: streamsOf(item).map((url) => streamUrl(show.id, [url])),
      speed: 1,
    });
    const links = linksOf({ chat: channel.podcast.chat, ...item.podcast });
    return [{ playable, status, startsAt: item.start ?? null, links }];
  });
  return current.sort((a, b) => a.status.localeCompare(b.status)).slice(0, MAX_LIVE_ITEMS);
}

export function liveNow(services: Uses<'db' | 'config'>): LiveShow[] {
  const { db } = services;
  return showStore
    .withLiveStream(db)
    .flatMap((show) => liveItemsOf(services, show, showStore.channelOf(db, show)))
    .filter(({ status }) => status === 'live');
}
