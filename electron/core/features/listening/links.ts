import type { FeedLink } from '#shared/contract/listening.ts';
import type { ItemTags } from '#shared/feed/podcast-tags.ts';
import { isHttpUrl } from '#shared/http-url.ts';

type Tags = Pick<
  ItemTags,
  'funding' | 'locations' | 'license' | 'socialInteracts' | 'chat' | 'contentLinks'
>;
type Place = NonNullable<Tags['locations']>[number];

const MAX_LINKS = 50;
const OSM_KINDS: Record<string, string> = { N: 'node', W: 'way', R: 'relation' };
const MAP = 'https://www.openstreetmap.org';

const link = (kind: FeedLink['kind'], label: string, url?: string | null): FeedLink => ({
  kind,
  label,
  url: isHttpUrl(url) ? url : null,
});

const hostOf = (url: string): string => (URL.canParse(url) ? new URL(url).host : url);

function mapUrl({ osm = '', geo = '' }: Place): string | null {
  const [, kind = '', id] = /^([NWR])(\d+)/i.exec(osm) ?? [];
  if (id) return `${MAP}/${OSM_KINDS[kind.toUpperCase()] ?? ''}/${id}`;
  const [, latitude, longitude] = /^geo:\s*(-?[\d.]+),\s*(-?[\d.]+)/i.exec(geo) ?? [];
  return latitude && longitude ? `${MAP}/?mlat=${latitude}&mlon=${longitude}` : null;
}

function placeLink(place: Place): FeedLink {
  const relation = place.rel === 'creator' ? 'Made in' : 'About';
  return link('location', `${relation} ${place.value ?? ''}`, mapUrl(place));
}

function commentLinks(
  places: NonNullable<Tags['socialInteracts']>,
  page?: string | null,
): FeedLink[] {
  if (places.some(({ protocol }) => protocol === 'disabled')) return [];
  const ranked = [...places].sort((a, b) => (a.priority ?? 1e9) - (b.priority ?? 1e9));
  return [...ranked, { uri: page ?? undefined, protocol: 'the web' }].flatMap(
    ({ uri, protocol }) => {
      if (!uri) return [];
      const where = isHttpUrl(uri) ? hostOf(uri) : `${protocol ?? 'another network'}: ${uri}`;
      return link('comments', `Comments on ${where}`, uri);
    },
  );
}

function chatLink({ server = '', protocol, space }: NonNullable<Tags['chat']>): FeedLink {
  const room =
    protocol === 'matrix' && space ? `https://matrix.to/#/${encodeURIComponent(space)}` : null;
  const where = [space, hostOf(server) || server].filter(Boolean).join(' on ');
  return link('chat', `Chat: ${where}${protocol ? ` (${protocol})` : ''}`, room ?? server);
}

/** The links of a channel or an item. The caller merges in the tags that an item inherits. */
export function linksOf(tags: Tags, commentsPage?: string | null): FeedLink[] {
  const { funding = [], locations = [], license, chat, contentLinks = [] } = tags;
  const licence = license?.value ?? license?.url;
  return [
    ...funding
      .filter(({ url }) => isHttpUrl(url))
      .map(({ value, url }) => link('funding', value || 'Support the show', url)),
    ...contentLinks
      .filter(({ href }) => isHttpUrl(href))
      .map(({ value, href = '' }) => link('content', value || hostOf(href), href)),
    ...commentLinks(tags.socialInteracts ?? [], commentsPage),
    ...(chat?.server ? [chatLink(chat)] : []),
    ...locations.filter(({ value }) => value).map(placeLink),
    ...(licence ? [link('licence', `Licence: ${licence}`, license?.url)] : []),
  ].slice(0, MAX_LINKS);
}
