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
  /** The album tag, for a show that has been renamed. */
  album?: string;
  title: string;
  author: string | null;
  number: number | null;
  season: number | null;
  /** Counts the show's episodes as they became known, oldest first. It never changes once given. */
  index: number;
  /** Its place in the show's order, where that may differ from `index`. */
  place?: number;
  publishedAt: string | null;
  /** For an episode without a date, the date of the episode before it. */
  sortAt?: string | null;
  /** The publisher's time zone, in minutes east of UTC. */
  utcOffset?: number | null;
  /** What `{order}` stands for on one device. */
  sortKey?: string;
  /** Without the dot. */
  extension: string;
}
