import { createItem } from '#shared/feed/empty.ts';
import { parseDate } from '../../platform/text/dates.ts';
import { parseBoolean, parseSeconds } from '../../platform/text/values.ts';
import { attributeOf, elementsOf, type XmlElement } from '../../platform/xml/element.ts';
import type { ImportedEpisode } from '../other-apps/model.ts';

/** Overcast's "All data" export has one of these under a feed for each episode that the user has had. */
export function isEpisode(outline: XmlElement): boolean {
  return attributeOf(outline, 'type')?.toLowerCase() === 'podcast-episode';
}

export function flagOf(outline: XmlElement, name: string): boolean | null {
  return parseBoolean(attributeOf(outline, name) ?? '');
}

export function episodesIn(parent: XmlElement): ImportedEpisode[] {
  // An outline that was left open holds the ones after it.
  return elementsOf(parent)
    .filter(isEpisode)
    .flatMap((outline) => [toEpisode(outline), ...episodesIn(outline)]);
}

function toEpisode(outline: XmlElement): ImportedEpisode {
  const get = (name: string): string | null => attributeOf(outline, name) ?? null;
  const url = get('enclosureurl');
  const played = flagOf(outline, 'played') === true;
  return {
    item: createItem({
      title: get('title') ?? get('text'),
      link: get('url'),
      publishedAt: parseDate(get('pubdate') ?? ''),
      enclosures: url === null ? [] : [{ url, type: null, length: null }],
    }),
    played,
    playedAt: parseDate(get('userupdateddate') ?? ''),
    positionSeconds: played ? null : parseSeconds(get('progress') ?? '') || null,
    // Its name for a star.
    favourite: get('userrecommendeddate') !== null,
    // Overcast deletes what has been played by itself.
    deleted: !played && flagOf(outline, 'userdeleted') === true,
    file: null,
  };
}
