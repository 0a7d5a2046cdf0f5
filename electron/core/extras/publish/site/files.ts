import { stat } from 'node:fs/promises';
import path from 'node:path';
import type { PublishPreview } from '#shared/contract/extras/publish.ts';
import type { Attachment } from '#shared/publication.ts';
import type { Services } from '../../../platform/services.ts';
import { decodeLabelled } from '../../../platform/text/decode.ts';
import { episodesOf, showFolder, type StoredShow } from '../store.ts';
import type { Place } from '../targets/target.ts';
import { chaptersFileOf, chaptersJson, episodesInFeed, FEED_FILE } from './compose.ts';
import { PAGE_FILE, STYLESHEET, STYLESHEET_FILE } from './pages.ts';
import type { RenderedShow } from './render.ts';
import { dropOtherTaggedCopies, publishedAudio } from './tagged-audio.ts';

export interface SiteFile {
  name: string;
  /** A local file, or the bytes themselves. */
  content: string | Buffer;
  place: Place;
}

/** Everything to upload, in order: nothing comes before what it points at. */
export async function siteFiles(
  services: Services,
  show: StoredShow,
  signal: AbortSignal,
): Promise<Omit<RenderedShow, 'feed' | 'page'> & { files: SiteFile[] }> {
  const home: Place = show.settings;
  const kept = (file: Attachment | null): SiteFile[] =>
    file
      ? [
          {
            name: file.name,
            content: path.join(showFolder(services, show), file.name),
            place: home,
          },
        ]
      : [];
  const made = (name: string, content: string | Uint8Array): SiteFile => ({
    name,
    content: Buffer.from(content),
    place: home,
  });
  const episodes = episodesInFeed(show, episodesOf(services, show), new Date());
  const audio: SiteFile[] = [];
  for (const episode of episodes.toReversed()) {
    signal.throwIfAborted();
    if (!episode.audio) continue;
    const content = await publishedAudio(services, show, episode, episode.audio.name);
    episode.audio.size = (await stat(content)).size;
    audio.push({
      name: episode.audio.name,
      content,
      place: episode.details.target ? { ...home, ...episode.details } : home,
    });
  }
  await dropOtherTaggedCopies(
    services,
    show,
    audio.map(({ content }) => content),
  );
  const { feed, page, ...rest } = await services.workers.run(
    'renderShow',
    { show, episodes },
    signal,
  );
  const companions = episodes.flatMap((episode) => [
    ...[episode.art, ...episode.transcripts].flatMap(kept),
    ...(episode.details.chapters.length > 0
      ? [made(chaptersFileOf(episode), chaptersJson(episode.details))]
      : []),
  ]);
  const files = [
    ...audio,
    ...kept(show.art),
    ...companions,
    made(STYLESHEET_FILE, STYLESHEET),
    made(PAGE_FILE, page),
    made(FEED_FILE, feed),
  ];
  return {
    ...rest,
    files: [...new Map(files.map((file) => [`${file.place.target}/${file.name}`, file])).values()],
  };
}

/** Quick enough to follow every edit, since it tags no audio. */
export async function previewShow(services: Services, show: StoredShow): Promise<PublishPreview> {
  const episodes = episodesInFeed(show, episodesOf(services, show), new Date());
  const { feed, diagnostics } = await services.workers.run('renderShow', { show, episodes });
  return {
    feedUrl: show.settings.baseUrl + FEED_FILE,
    xml: decodeLabelled(Buffer.from(feed), [show.settings.encoding]).text,
    episodeIds: episodes.map(({ id }) => id),
    diagnostics,
  };
}
