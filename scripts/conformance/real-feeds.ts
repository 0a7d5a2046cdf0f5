import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { WriteOptions } from '#shared/contract/feeds.ts';
import type { Feed } from '#shared/feed/model.ts';
import { inspectFeed } from '../../electron/core/formats/feeds/inspect-feed.ts';
import { readFeed } from '../../electron/core/formats/feeds/read-feed.ts';
import { writeFeed } from '../../electron/core/formats/feeds/write-feed.ts';
import type { Case } from './score.ts';

interface Expected {
  title?: string;
  episodes?: number;
  first?: Record<string, string>;
}

export function realFeedCases(corpus: string): Case[] {
  const all = JSON.parse(readFileSync(path.join(corpus, 'feeds-expected.json'), 'utf8')) as Record<
    string,
    Expected
  >;
  return Object.entries(all).map(([name, { title, episodes, first }]) => {
    const feed = inspectFeed({
      bytes: readFileSync(path.join(corpus, 'feeds', name)),
      url: null,
      contentType: null,
    });
    const [episode] = feed.episodes;
    const found: Record<string, unknown> = {
      ...episode,
      publishedAt: episode?.publishedAt?.replace('.000', ''),
    };
    const comparisons = [
      { field: 'title', expected: title, actual: feed.title },
      { field: 'episodes', expected: episodes, actual: feed.episodes.length },
      ...Object.entries(first ?? {}).map(([field, expected]) => ({
        field: `first.${field}`,
        expected,
        actual: found[field],
      })),
    ];
    return { name, comparisons: comparisons.filter(({ expected }) => expected !== undefined) };
  });
}

/** Each feed is written in a format and read again, and must give the same episodes. */
export function rewrittenFeedCases(corpus: string, format: WriteOptions['format']): Case[] {
  const episodesOf = ({ items }: Feed): unknown[] =>
    items.flatMap(
      ({ guid, title, publishedAt, enclosures: [enclosure], durationSeconds, description }) =>
        // Atom requires an id, so there the address stands in for a missing guid.
        enclosure
          ? [
              [
                guid ?? enclosure.url,
                title,
                publishedAt,
                enclosure.url,
                durationSeconds,
                description,
              ],
            ]
          : [],
    );
  return readdirSync(path.join(corpus, 'feeds')).map((name) => {
    const feed = readFeed({
      bytes: readFileSync(path.join(corpus, 'feeds', name)),
      url: null,
      contentType: null,
    });
    const { bytes } = writeFeed(feed, { format, encoding: 'UTF-8', timeZone: 'UTC' });
    const again = episodesOf(readFeed({ bytes, url: null, contentType: null }));
    const comparisons = episodesOf(feed).map((expected, at) => ({
      field: `episode ${at}`,
      expected,
      actual: again[at],
    }));
    return {
      name,
      comparisons: [
        { field: 'episodes', expected: comparisons.length, actual: again.length },
        ...comparisons,
      ],
    };
  });
}
