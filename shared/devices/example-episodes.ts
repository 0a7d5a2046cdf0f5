import type { EpisodeFacts } from '../naming/facts.ts';

const example = (title: string, number: number): EpisodeFacts => ({
  id: `example-${number}`,
  podcast: 'My Tech Podcast',
  title,
  author: 'Example Media',
  number,
  season: 1,
  index: number,
  publishedAt: `2026-05-0${number}T12:00:00Z`,
  extension: 'mp3',
});

/** For previews while the library is empty. */
export const EXAMPLE_EPISODES = [
  example('Episode about Rust', 7),
  example('Café, Новости and more', 6),
];
