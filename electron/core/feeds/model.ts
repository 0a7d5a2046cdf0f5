export interface Enclosure {
  url: string;
  type: string | null;
  /** Only a hint: publishers get it wrong. */
  length: number | null;
}

export interface FeedItem {
  guid: string | null;
  title: string | null;
  link: string | null;
  /** HTML. */
  notes: string | null;
  /** The words of the notes, for searching. */
  notesText: string;
  author: string | null;
  imageUrl: string | null;
  publishedAt: string | null;
  durationSeconds: number | null;
  season: number | null;
  number: number | null;
  enclosure: Enclosure | null;
}

export interface Feed {
  format: 'rss2.0' | 'atom1.0';
  title: string | null;
  link: string | null;
  /** HTML. */
  description: string | null;
  author: string | null;
  imageUrl: string | null;
  items: FeedItem[];
}
