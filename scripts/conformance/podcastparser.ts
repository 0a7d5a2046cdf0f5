import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Details, Feed, FeedItem } from '#shared/feed/model.ts';
import { prepareFeed } from '../../electron/core/features/library/refresh/prepare-feed.ts';
import { readFeed } from '../../electron/core/formats/feeds/read-feed.ts';
import { htmlToText } from '../../electron/core/platform/text/html.ts';
import type { Case, Comparison } from './score.ts';

type Values = Record<string, unknown>;
type Getters<Source> = Record<string, (source: Source) => unknown>;

const withoutNulls = (values: Values): Values =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => (value ?? null) !== null));

/** Our fields under podcastparser's names, with its stand-ins for what is unknown. */
const COMMON: Getters<Details> = {
  title: ({ title }) => title,
  link: ({ link }) => link ?? '',
  description: ({ description }) => htmlToText(description ?? ''),
  description_html: ({ description }) => description,
  subtitle: ({ summary }) => summary,
  payment_url: ({ paymentUrl }) => paymentUrl,
  itunes_author: ({ author }) => author?.name,
  explicit: ({ explicit }) => explicit,
  language: ({ language }) => language,
  generator: ({ generator }) => generator,
};

const SHOW: Getters<Feed> = {
  ...COMMON,
  cover_url: ({ imageUrl }) => imageUrl,
  new_url: ({ newFeedUrl }) => newFeedUrl,
  type: ({ order }) => order,
  paged_feed_first: ({ paging }) => paging.first,
  paged_feed_next: ({ paging }) => paging.next,
  itunes_keywords: ({ keywords }) => keywords,
  itunes_categories: ({ categories }) => categories.map(({ path }) => path),
  itunes_owner: ({ owner }) => withoutNulls({ ...owner }),
  import_prohibited: ({ podcast }) => podcast.locked?.value,
  funding_url: ({ podcast }) => podcast.funding?.[0]?.url,
  funding_label: ({ podcast }) => podcast.funding?.[0]?.value,
  episodes: ({ items }) => items.length,
};

const EPISODE: Getters<FeedItem> = {
  ...COMMON,
  guid: ({ guid }) => guid,
  published: ({ publishedAt }) => Date.parse(publishedAt ?? '') / 1000 || 0,
  total_time: ({ durationSeconds }) => durationSeconds ?? 0,
  number: ({ number }) => number,
  season: ({ season }) => season,
  type: ({ episodeType }) => episodeType,
  episode_art_url: ({ imageUrl }) => imageUrl,
  chapters_json_url: ({ podcast }) => podcast.chapters?.url,
  transcript_url: ({ podcast }) => podcast.transcripts?.[0]?.url,
  persons: ({ podcast }) =>
    podcast.people?.map(({ value, role = 'host', group = 'cast', href = null, img = null }) => ({
      name: value,
      role,
      group,
      href,
      img,
    })),
  enclosures: ({ enclosures }) =>
    enclosures.map(({ url, type, length }) => ({
      url,
      mime_type: type ?? 'application/octet-stream',
      file_size: length ?? -1,
    })),
  chapters: ({ chapters }) =>
    chapters.map(({ startSeconds, title, url, imageUrl }) =>
      withoutNulls({ start: Math.floor(startSeconds), title, href: url, image: imageUrl }),
    ),
};

export function podcastparserCases(corpus: string): Case[] {
  const folder = path.join(corpus, 'podcastparser');
  return readdirSync(folder)
    .filter((file) => file.endsWith('.rss'))
    .map((file) => {
      const name = path.basename(file, '.rss');
      const expected = JSON.parse(
        readFileSync(path.join(folder, `${name}.json`), 'utf8'),
      ) as Values & { episodes: Values[] };
      const feed = readFeed({
        bytes: readFileSync(path.join(folder, file)),
        url: `file://tests/data/${file}`,
        contentType: null,
      });
      // podcastparser names a show without a title after its file, and identifies an episode
      // without a guid by another of its values. Both are the library's business here.
      const show = {
        ...expected,
        episodes: expected.episodes.length,
        title: feed.title === null && expected.title === name ? null : expected.title,
      };
      const titles = new Map(prepareFeed(feed).items.map(({ index, title }) => [index, title]));
      const unpaired = new Set(feed.items);
      const episodes = expected.episodes.flatMap((values, index) => {
        const prefix = `episodes.${index}.`;
        const item = takeSameEpisode(values, unpaired);
        if (!item) return [{ field: `${prefix}title`, expected: values.title, actual: null }];
        const at = feed.items.indexOf(item);
        const filled = {
          ...item,
          title: item.title ?? titles.get(at) ?? null,
          guid: item.guid ?? item.link ?? item.enclosures[0]?.url ?? null,
        };
        return compare(prefix, values, filled, EPISODE);
      });
      return { name, comparisons: [...compare('', show, feed, SHOW), ...episodes] };
    });
}

/** podcastparser sorts its episodes and drops some, so they are paired by their file and not their place. */
function takeSameEpisode(expected: Values, unpaired: Set<FeedItem>): FeedItem | undefined {
  const urls = (expected.enclosures as { url: string }[]).map(({ url }) => url);
  const item = [...unpaired].find(({ enclosures, title }) =>
    urls.length > 0 ? enclosures.some(({ url }) => urls.includes(url)) : title === expected.title,
  );
  if (item) unpaired.delete(item);
  return item;
}

function compare<Source>(
  prefix: string,
  values: Values,
  source: Source,
  getters: Getters<Source>,
): Comparison[] {
  return Object.entries(values).map(([field, value]) => ({
    field: prefix + field,
    expected: field === 'description' ? String(value).replace(/\s+/g, ' ') : value,
    actual: getters[field]?.(source) ?? null,
  }));
}
