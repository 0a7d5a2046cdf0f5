import { filePath, takes } from './channel.ts';
import type { FeedFailure } from './library.ts';

export type ImportKind = 'OPML' | 'Overcast' | 'AntennaPod' | 'gPodder' | 'Podcast TUI';

export interface ImportPreview {
  kind: ImportKind;
  /** Each URL once, without any password. */
  feeds: { url: string; title: string | null; tags: string[]; subscribed: boolean }[];
  episodes: {
    played: number;
    started: number;
    downloaded: number;
    favourite: number;
    queued: number;
  };
  /** Shows that the other app only remembers. They are not in `feeds`, but their marks are kept. */
  unsubscribedShows: number;
  profiles: number;
  /** What could not be read, and is left out. */
  warnings: string[];
}

export interface ImportReport extends ImportPreview {
  copiedFiles: number;
  errors: FeedFailure[];
}

export const importChannels = {
  /** The other apps' folders that exist in their usual places. */
  'imports.places': takes({}).returns<{ kind: ImportKind; path: string }[]>(),
  /** Fetches nothing and stores nothing. A Podferry backup fails with `is-backup`. */
  'imports.preview': takes({ path: filePath }).returns<ImportPreview>(),
  /** A job of kind `move-in`. The other app's files are only read. */
  'imports.run': takes({ path: filePath }).returns<ImportReport>(),
  /** Also written to `out`, if given. */
  'imports.exportOpml': takes({ out: filePath.optional() }).returns<{
    opml: string;
    feedCount: number;
  }>(),
};
