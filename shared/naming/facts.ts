/** One piece of an episode that was split. */
export interface Part {
  /** From 1. */
  number: number;
  count: number;
}

/** What a file name can be made from. */
export interface EpisodeFacts {
  id: string;
  podcast: string;
  title: string;
  author: string | null;
  number: number | null;
  season: number | null;
  /** The episode's place in its show, oldest first. It never changes once given. */
  index: number;
  publishedAt: string | null;
  /** Without the dot. */
  extension: string;
}
