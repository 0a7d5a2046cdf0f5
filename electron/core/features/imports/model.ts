import type { FeedLogin } from '#shared/contract/feeds.ts';
import type { ImportKind } from '#shared/contract/imports.ts';
import type { Channel, FeedItem } from '#shared/feed/model.ts';

export interface TheirEpisode {
  item: FeedItem;
  played: boolean;
  playedAt: string | null;
  positionSeconds: number | null;
  favourite: boolean;
  /** Its download was deleted on purpose. */
  deleted: boolean;
  file: string | null;
}

export interface TheirShow {
  url: string;
  title: string | null;
  tags: string[];
  login?: FeedLogin;
  paused?: boolean;
  /** Stands in for the feed, should that be dead. */
  details?: Partial<Channel>;
  episodes: TheirEpisode[];
}

/** What another app has. */
export interface TheirLibrary {
  kind: ImportKind;
  shows: TheirShow[];
  profiles: unknown[];
  activeProfile: string | null;
  warnings: string[];
}
