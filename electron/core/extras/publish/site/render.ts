import type { Diagnostic } from '#shared/feed/diagnostics.ts';
import { inspectFeed } from '../../../formats/feeds/inspect-feed.ts';
import { writeFeed } from '../../../formats/feeds/write-feed.ts';
import type { StoredEpisode, StoredShow } from '../store.ts';
import { composeFeed } from './compose.ts';
import { withPublishingFix } from './fixes.ts';
import { indexPage, STYLESHEET_FILE } from './pages.ts';

export interface RenderedShow {
  feed: Uint8Array;
  page: string;
  medium: string;
  diagnostics: Diagnostic[];
}

/** Renders the feed and page, and checks the exact bytes that would be uploaded. */
export function renderShow(task: { show: StoredShow; episodes: StoredEpisode[] }): RenderedShow {
  const { show, episodes } = task;
  const model = composeFeed(show, episodes);
  const { bytes } = writeFeed(model, { ...show.settings, stylesheet: STYLESHEET_FILE });
  const { diagnostics } = inspectFeed({ bytes, url: model.selfUrl, contentType: null });
  return {
    feed: bytes,
    page: indexPage(model),
    medium: model.podcast.medium?.value ?? 'podcast',
    diagnostics: diagnostics.map(withPublishingFix),
  };
}
