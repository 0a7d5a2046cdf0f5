import { stat } from 'node:fs/promises';
import path from 'node:path';
import type { PublishPreview } from '#shared/contract/extras/publish.ts';
import type { Attachment } from '#shared/publication.ts';
import type { Uses } from '../../../platform/services.ts';
import { decodeLabelled } from '../../../platform/text/decode.ts';
import { episodesOf, showFolder, type StoredShow } from '../store.ts';
import type { Destination } from '../targets/target.ts';
import { chaptersFileOf, chaptersJson, episodesInFeed, FEED_FILE } from './compose.ts';
import { PAGE_FILE, STYLESHEET, STYLESHEET_FILE } from './pages.ts';
import type { RenderedShow } from './render.ts';
import { dropOtherTaggedCopies, publishedAudio } from './tagged-audio.ts';

type Needs = Uses<'db' | 'workers'>;

export interface SiteFile {
  name: string;
  /** A local file, or the bytes themselves. */
  content: string | Buffer;
  destination: Destination;
}

/** Everything to upload, ordered so that no file comes before a file that it refers to. */
export async function siteFiles(
  services: Uses<'home' | 'db' | 'workers'>,
  show: StoredShow,
  signal: AbortSignal,
): Promise<Omit<RenderedShow, 'feed' | 'page'> & { files: SiteFile[] }> {
  const showDestination: Destination = show.settings;
  const stored = (file: Attachment | null): SiteFile[] =>
    file
      ? [
          {
            name: file.name,
            content: path.join(showFolder(services, show), file.name),
            destination: showDestination,
          },
        ]
      : [];
  const generated = (name: string, content: string | Uint8Array): SiteFile => ({
    name,
    content: Buffer.from(content),
    destination: showDestination,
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
      destination: episode.details.target
        ? { ...showDestination, ...episode.details }
        : showDestination,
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
    ...[episode.art, ...episode.transcripts].flatMap(stored),
    ...(episode.details.chapters.length > 0
      ? [generated(chaptersFileOf(episode), chaptersJson(episode.details))]
      : []),
  ]);
  const files = [
    ...audio,
    ...stored(show.art),
    ...companions,
    generated(STYLESHEET_FILE, STYLESHEET),
    generated(PAGE_FILE, page),
    generated(FEED_FILE, feed),
  ];
  return {
    ...rest,
    files: [
      ...new Map(files.map((file) => [`${file.destination.target}/${file.name}`, file])).values(),
    ],
  };
}

/** Quick enough to follow every edit, since it tags no audio. */
export async function previewShow(services: Needs, show: StoredShow): Promise<PublishPreview> {
  const episodes = episodesInFeed(show, episodesOf(services, show), new Date());
  const { feed, diagnostics } = await services.workers.run('renderShow', { show, episodes });
  return {
    feedUrl: show.settings.baseUrl + FEED_FILE,
    xml: decodeLabelled(Buffer.from(feed), [show.settings.encoding]).text,
    episodeIds: episodes.map(({ id }) => id),
    diagnostics,
  };
}
