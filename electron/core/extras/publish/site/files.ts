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
): Promise<RenderedShow & { files: SiteFile[] }> {
  const destination: Destination = show.settings;
  const folder = showFolder(services, show);
  const stored = (file: Attachment | null): SiteFile[] =>
    file ? [{ name: file.name, content: path.join(folder, file.name), destination }] : [];
  const generated = (name: string, content: string | Uint8Array): SiteFile => ({
    name,
    content: Buffer.from(content),
    destination,
  });
  const episodes = episodesInFeed(show, episodesOf(services, show), new Date());
  const audio: SiteFile[] = [];
  for (const episode of episodes.toReversed()) {
    signal.throwIfAborted();
    if (!episode.audio) continue;
    const { name } = episode.audio;
    const content = await publishedAudio(services, show, episode, name);
    episode.audio.size = (await stat(content)).size;
    const own = episode.details.target ? episode.details : {};
    audio.push({ name, content, destination: { ...destination, ...own } });
  }
  const inUse = audio.map(({ content }) => content);
  await dropOtherTaggedCopies(services, show, inUse);
  const rendered = await services.workers.run('renderShow', { show, episodes }, signal);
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
    generated(PAGE_FILE, rendered.page),
    generated(FEED_FILE, rendered.feed),
  ];
  const unique = new Map(files.map((file) => [`${file.destination.target}/${file.name}`, file]));
  return { ...rendered, files: [...unique.values()] };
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
