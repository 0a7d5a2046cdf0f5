import type { ConvertOptions } from '#shared/contract/feeds.ts';
import { AppError, messageOf } from '#shared/errors.ts';
import type { Feed } from '#shared/feed/model.ts';
import { plural } from '#shared/format.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import { lossesOf } from './losses.ts';
import { mergeFeeds, newestFirst } from './merge-feeds.ts';
import { readFeed } from './read-feed.ts';
import { writeFeed } from './write-feed.ts';

export interface Converted {
  bytes: Uint8Array;
  episodeCount: number;
  warnings: string[];
}

/** One feed keeps its items and their order; several are merged. A pattern may take long, so this runs in a worker. */
export function convertFeeds({
  sources,
  options,
}: {
  sources: (XmlBytes & { name: string })[];
  options: ConvertOptions;
}): Converted {
  const feeds = sources.map(readNamed) as [Feed, ...Feed[]];
  const whole = feeds.length > 1 ? mergeFeeds(feeds) : feeds[0];
  const [include, exclude] = [options.include, options.exclude].map(toPattern);
  const matching = whole.items.filter(
    ({ title }) => (include?.test(title ?? '') ?? true) && !exclude?.test(title ?? ''),
  );
  const feed = {
    ...whole,
    items: options.limit === undefined ? matching : newestFirst(matching).slice(0, options.limit),
  };
  const { bytes, droppedCharacters } = writeFeed(feed, options);
  const warnings = lossesOf(feed, readFeed({ bytes, url: null, contentType: null }));
  if (droppedCharacters > 0)
    warnings.push(
      `XML cannot carry control characters: ${plural(droppedCharacters, 'character')} left out.`,
    );
  return { bytes, episodeCount: feed.items.length, warnings };
}

function readNamed(source: XmlBytes & { name: string }): Feed {
  try {
    return readFeed(source);
  } catch (error) {
    throw error instanceof AppError
      ? new AppError(error.code, `${source.name}: ${error.message}`)
      : error;
  }
}

function toPattern(text: string | undefined): RegExp | undefined {
  try {
    return text ? new RegExp(text, 'iu') : undefined;
  } catch (error) {
    throw new AppError('invalid-input', `The pattern cannot be used. ${messageOf(error)}`);
  }
}
