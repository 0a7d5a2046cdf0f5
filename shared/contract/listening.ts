import { z } from 'zod';
import type { Stretch } from '../time-map.ts';
import { id, ids, takes } from './channel.ts';
import type { EpisodeChapter, EpisodeChapters } from './library.ts';

export const SPEEDS = [0.5, 0.75, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3] as const;

/** An episode, a trailer or a live stream, ready for the player. */
export interface Playable {
  kind: 'episode' | 'trailer' | 'live';
  /** Null unless it is an episode. */
  episodeId: string | null;
  guid: string | null;
  showId: string;
  title: string;
  showTitle: string;
  art: string | null;
  /** URLs relative to the interface, in the order to try. */
  sources: string[];
  startSeconds: number;
  durationSeconds: number | null;
  speed: number;
  /** What is known at once of `listening.skips`, so that an intro is not heard while that loads. */
  skips?: Stretch[];
}

export interface ChapterWithArt extends EpisodeChapter {
  art: string | null;
}

/** The times are null in a transcript that has none. */
export interface TranscriptLine {
  startSeconds: number | null;
  endSeconds: number | null;
  speaker: string | null;
  text: string;
}

export interface Transcript {
  /** Empty where the feed names none. */
  language: string;
  languages: string[];
  lines: TranscriptLine[];
}

export interface TranscriptHit extends TranscriptLine {
  id: number;
  episodeId: string;
  title: string;
  showTitle: string;
}

export interface Person {
  name: string;
  role: string;
  url: string | null;
  art: string | null;
}

export interface FeedLink {
  kind: 'funding' | 'location' | 'licence' | 'comments' | 'chat' | 'content';
  label: string;
  /** Always an http or https URL. */
  url: string | null;
}

export interface Credits {
  people: Person[];
  links: FeedLink[];
  /** Whether there are pictures that wait for the user's consent. */
  asksForPictures: boolean;
}

export interface EpisodeExtras extends Credits {
  /** Such as "Season 2: The North · Ch. 3". */
  numbering: string;
  hasTranscript: boolean;
  /** Where each picture in the notes loads from, by its `src`. */
  notePictures: [src: string, address: string][];
}

export interface LiveShow {
  playable: Playable;
  status: 'live' | 'pending';
  startsAt: string | null;
  links: FeedLink[];
}

export interface RelatedShow {
  title: string;
  url: string | null;
  /** The subscription to it, if there is one. */
  showId: string | null;
  /** Its page in a directory, for one that is known by its `podcast:guid` alone. */
  page: string | null;
}

export interface ShowExtras extends Credits {
  /** Newest first. */
  trailers: Playable[];
  live: LiveShow[];
  podroll: RelatedShow[];
  publisher: RelatedShow | null;
  speed: number;
  allowsPictures: boolean;
}

const seconds = z.number().min(0).max(10_000_000);
/** Episodes of the queue to pass over. */
const skip = ids.default([]);

export const listeningChannels = {
  /** Podlove, JSON, ID3 and MP4 chapters as one list, in order. It may fetch the JSON. */
  'episodes.chapters': takes({ episodeId: id }).returns<EpisodeChapters>(),
  'listening.open': takes({ episodeId: id }).returns<Playable>(),
  /** What the show's settings leave out of audio that is `seconds` long. It may fetch chapters. */
  'listening.skips': takes({ episodeId: id, seconds, isStream: z.boolean() }).returns<Stretch[]>(),
  /** The unfinished episode that was heard last. */
  'listening.last': takes({}).returns<{ playable: Playable | null }>(),
  /** Lists are reloaded only once listening has `stopped`. */
  'listening.savePosition': takes({ episodeId: id, seconds, stopped: z.boolean() }).returns(),
  /** Marks it as played and takes it off the queue. */
  'listening.finish': takes({ episodeId: id, skip }).returns<{ nextId: string | null }>(),
  /** What follows in the queue. */
  'listening.next': takes({ episodeId: id.nullable(), skip }).returns<{ nextId: string | null }>(),
  /** Those that have audio, in the given order. `preferUnplayed` leaves out played ones, unless all are. */
  'listening.playable': takes({ episodeIds: ids, preferUnplayed: z.boolean() }).returns<string[]>(),
  /** The show's own speed, or else the default. */
  'listening.speed': takes({ showId: id }).returns<{ speed: number }>(),
  'listening.configure': takes({
    showId: id,
    /** Null follows the default speed. */
    speed: z.number().min(0.5).max(3).nullable().optional(),
    allowsPictures: z.boolean().optional(),
  }).returns(),
  'listening.chapters': takes({ episodeId: id }).returns<{
    chapters: ChapterWithArt[];
    soundbites: EpisodeChapters['soundbites'];
    asksForPictures: boolean;
  }>(),
  'listening.episodeExtras': takes({ episodeId: id }).returns<EpisodeExtras>(),
  'listening.showExtras': takes({ showId: id }).returns<ShowExtras>(),
  /** What is on the air in any subscribed show. */
  'listening.live': takes({}).returns<LiveShow[]>(),
  /** Fetches and indexes it, unless that has been done. */
  'transcripts.get': takes({
    episodeId: id,
    language: z.string().max(100).optional(),
    again: z.boolean().default(false),
  }).returns<Transcript>(),
  /** Lines that hold all the words, those of the transcripts fetched last first. */
  'transcripts.search': takes({
    search: z.string().max(500),
    limit: z.int().min(1).max(1000).default(20),
  }).returns<{ hits: TranscriptHit[]; hasMore: boolean }>(),
};

export interface ListeningEvents {
  'listening.changed': null;
  'transcripts.changed': null;
}
