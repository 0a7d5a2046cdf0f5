import type { FeedFormat } from './model.ts';

export function formatName(format: FeedFormat): string {
  return format.replace('rss', 'RSS ').replace('atom', 'Atom ');
}
