import { z } from 'zod';
import { playlistRule, type PlaylistRule } from '../playlist-rule.ts';
import { filePath, id, ids, takes } from './channel.ts';

export interface Playlist {
  id: string;
  name: string;
  /** Null for one that is filled by hand. */
  rule: PlaylistRule | null;
}

export interface Undoable {
  /** Episodes that were already as asked do not count. */
  changed: number;
  /** For `lists.undo`. */
  undoId: string;
}

export interface PlaylistSize {
  count: number;
  /** Of the episodes whose length is known. */
  seconds: number;
}

export const episodeChange = z.enum(['played', 'unplayed', 'favourite', 'unfavourite', 'dismiss']);
export type EpisodeChange = z.infer<typeof episodeChange>;

const name = z.string().trim().min(1).max(100);

/** A playlist's episodes come from `episodes.list`. Every change here is a `library.changed`. */
export const playlistChannels = {
  /** The queue comes first. */
  'playlists.list': takes({}).returns<Playlist[]>(),
  'playlists.size': takes({ playlistId: id }).returns<PlaylistSize>(),
  'playlists.create': takes({
    name,
    rule: playlistRule.nullable().default(null),
  }).returns<Playlist>(),
  'playlists.update': takes({
    playlistId: id,
    name: name.optional(),
    rule: playlistRule.optional(),
  }).returns(),
  'playlists.delete': takes({ playlistId: id }).returns(),
  /** An episode that is there already moves. */
  'playlists.add': takes({
    playlistId: id,
    episodeIds: ids,
    at: z
      .union([z.enum(['first', 'last']), z.object({ before: id }), z.object({ after: id })])
      .default('last'),
  }).returns<Undoable>(),
  /** Moves the episodes next to each other, one place further up or down. */
  'playlists.nudge': takes({
    playlistId: id,
    episodeIds: ids,
    direction: z.enum(['up', 'down']),
  }).returns<Undoable>(),
  'playlists.remove': takes({ playlistId: id, episodeIds: ids }).returns<Undoable>(),
  'playlists.export': takes({
    playlistId: id,
    /** Replaces the downloads folder in each path. */
    basePath: z
      .string()
      .max(1000)
      .regex(/^\P{Cc}*$/u, 'must be one line')
      .optional(),
    /** Otherwise an episode that is not downloaded is given by its URL. */
    downloadedOnly: z.boolean().default(false),
    out: filePath.optional(),
  }).returns<{ m3u: string; files: number; addresses: number; leftOut: number }>(),
  'episodes.change': takes({ episodeIds: ids, change: episodeChange }).returns<Undoable>(),
  /** Works for the latest changes, while the library stays open. */
  'lists.undo': takes({ undoId: id }).returns(),
  /** The ids of the shows with every word in their title, author, tags or people. */
  'shows.matching': takes({ search: z.string().max(500) }).returns<string[]>(),
};
