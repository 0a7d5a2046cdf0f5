import type { FeedLogin } from '#shared/contract/feeds.ts';
import type { ImportKind } from '#shared/contract/imports.ts';
import type { Channel, FeedItem } from '#shared/feed/model.ts';

export interface ImportedEpisode {
  item: FeedItem;
  played: boolean;
  /** When it was last heard, also if it is unfinished. */
  playedAt: string | null;
  positionSeconds: number | null;
  favourite: boolean;
  /** Its download was deleted on purpose. */
  deleted: boolean;
  /** Its place in the other app's queue. */
  queuePlace?: number;
  file: string | null;
}

export interface ImportedShow {
  url: string;
  title: string | null;
  tags: string[];
  login?: FeedLogin;
  paused?: boolean;
  /** The other app only remembers it. Its marks are kept for a later subscription. */
  unsubscribed?: boolean;
  /** Used in place of the feed if the feed is dead. */
  details?: Partial<Channel>;
  episodes: ImportedEpisode[];
}

/** The library of another app. */
export interface ImportedLibrary {
  kind: ImportKind;
  shows: ImportedShow[];
  profiles: unknown[];
  activeProfile: string | null;
  warnings: string[];
}
