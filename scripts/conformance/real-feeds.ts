import { readFileSync } from 'node:fs';
import path from 'node:path';
import { inspectFeed } from '../../electron/core/feeds/inspect-feed.ts';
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
