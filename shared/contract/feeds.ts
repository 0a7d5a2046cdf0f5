import { z } from 'zod';
import type { Diagnostic } from '../feed/diagnostics.ts';
import type { FeedFormat } from '../feed/model.ts';
import { filePath, id, takes } from './channel.ts';

export const feedUrlSchema = z.string().min(1).max(8000);

/** The login for a private feed, and for its files on the same origin. No request returns it. */
export const feedLogin = z.object({
  username: z.string().max(1000).default(''),
  password: z.string().max(1000).default(''),
  headers: z
    .record(
      z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'is not a header name'),
      z
        .string()
        .max(8000)
        .regex(/^[\t\x20-\x7e]*$/, 'may hold only plain ASCII, on one line'),
    )
    .default({}),
});
export type FeedLogin = z.infer<typeof feedLogin>;

export const feedSource = z.union([
  z.object({ showId: id }),
  z.object({ url: feedUrlSchema, login: feedLogin.optional() }),
  z.object({ path: filePath }),
]);
export type FeedSource = z.infer<typeof feedSource>;

export interface FeedInspection {
  format: FeedFormat;
  title: string | null;
  /** The items with an enclosure, in document order, repeats included. */
  episodes: {
    guid: string | null;
    title: string | null;
    publishedAt: string | null;
    enclosureUrl: string;
    durationSeconds: number | null;
  }[];
  diagnostics: Diagnostic[];
}

export const WRITTEN_FORMATS = [
  'rss2.0',
  'atom1.0',
  'rss1.0',
  'atom0.3',
  'rss0.91',
  'rss0.9',
] as const;

export const writeOptions = z.object({
  format: z.enum(WRITTEN_FORMATS),
  encoding: z.string().min(1).max(40).default('UTF-8'),
  /** An IANA name. */
  timeZone: z.string().min(1).max(100).default('UTC'),
});
export type WriteOptions = z.infer<typeof writeOptions>;

export const convertOptions = writeOptions.extend({
  /** Regular expressions for the titles, in any case. */
  include: z.string().max(1000).optional(),
  exclude: z.string().max(1000).optional(),
  /** The newest N. */
  limit: z.int().min(0).optional(),
});
export type ConvertOptions = z.infer<typeof convertOptions>;

export interface Conversion {
  /** Null when it went into a file. */
  base64: string | null;
  episodeCount: number;
  /** What the format could not carry. */
  warnings: string[];
}

export const feedChannels = {
  /** A job of kind `feed`. Several sources are merged. */
  'feeds.convert': takes({
    sources: z.array(feedSource).min(1),
    ...convertOptions.shape,
    out: filePath.optional(),
  }).returns<Conversion>(),
  /** A job of kind `feed`. Reads a feed now, and stores nothing. */
  'feeds.inspect': takes({ source: feedSource }).returns<FeedInspection>(),
};
