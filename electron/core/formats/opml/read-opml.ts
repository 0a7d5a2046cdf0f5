import { AppError } from '#shared/errors.ts';
import { Diagnostics } from '#shared/feed/diagnostics.ts';
import { decodeXml, describeDocument, findRoot } from '../../platform/xml/document.ts';
import { attributeOf, elementsOf, type XmlElement } from '../../platform/xml/element.ts';
import { parseXml } from '../../platform/xml/parse.ts';
import type { ImportedLibrary, ImportedShow } from '../other-apps/model.ts';
import { episodesIn, flagOf, isEpisode } from './overcast.ts';

/** The folder that some apps put around everything says nothing about a show. */
const WRAPPER = /^(feeds|(my )?podcasts|subscriptions)$/i;

export function readOpml(bytes: Uint8Array): ImportedLibrary {
  const diagnostics = new Diagnostics();
  const text = decodeXml({ bytes, url: null, contentType: null }, diagnostics);
  const root = findRoot(text, ['opml', 'rss', 'feed'], diagnostics);
  if (root?.name !== 'opml') {
    const what = root
      ? 'a feed; subscribe to its URL instead'
      : `${describeDocument(text)}, not OPML`;
    throw new AppError('invalid-input', `It is ${what}.`);
  }
  const opml = parseXml({ text, rootAt: root.at, url: null, defaultNamespace: '' }, diagnostics);
  const warnings = diagnostics
    .list()
    .flatMap(({ code }) =>
      code === 'cut-off' ? 'The file is cut off, so feeds may be missing.' : [],
    );
  const found = showsIn(opml, []);
  const isOvercast = found.some(({ episodes }) => episodes.length > 0);
  // Overcast also lists the shows that the user has left, some of them with no flag at all.
  const hasFlags = isOvercast && found.some(({ subscribed }) => subscribed === true);
  const shows = found.map(({ subscribed, ...show }) => ({
    ...show,
    unsubscribed: subscribed === null ? hasFlags : !subscribed,
  }));
  const kind = isOvercast ? 'Overcast' : 'OPML';
  return { kind, shows, profiles: [], activeProfile: null, warnings };
}

type Outline = ImportedShow & { subscribed: boolean | null };

function showsIn(parent: XmlElement, folders: readonly string[]): Outline[] {
  return elementsOf(parent).flatMap((element) => {
    if (element.key !== 'outline' || isEpisode(element)) return showsIn(element, folders);
    const get = (name: string): string | null =>
      attributeOf(element, name)?.replace(/\s+/g, ' ') ?? null;
    // Some put the description in `text`.
    const title = get('title') ?? get('text');
    const isFeed = /^(rss|atom|podcast)$/i.test(get('type') ?? 'rss');
    const url = get('xmlurl') ?? (isFeed ? get('url') : null);
    if (url === null)
      return showsIn(
        element,
        title === null || (folders.length === 0 && WRAPPER.test(title))
          ? folders
          : [...folders, title],
      );
    const tags = [...folders, ...(get('category')?.split(',') ?? []).map(tagOf)].filter(Boolean);
    const subscribed = flagOf(element, 'subscribed');
    // An outline that was left open holds the ones after it.
    return [
      { url, title, tags, subscribed, episodes: episodesIn(element) },
      ...showsIn(element, folders),
    ];
  });
}

function tagOf(category: string): string {
  return category.trim().replace(/^\//, '').replaceAll('%2C', ',');
}
