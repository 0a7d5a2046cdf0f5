import { z } from 'zod';
import { isUrl } from './is-url.ts';

const line = z.string().trim().max(4000).default('');
const prose = z.string().max(500_000).default('');
const seconds = z.number().min(0).max(1e6);
const httpUrl = z
  .string()
  .trim()
  .max(4000)
  .refine(
    (text) => /^https?:\/\/\S+$/i.test(text) && isUrl(text),
    'must be a full http or https URL',
  );
const optionalUrl = z
  .union([z.literal(''), httpUrl], 'must be a full http or https URL')
  .default('');
/** Files are named from it, so it ends in a slash. */
const baseUrl = httpUrl
  .refine((text) => !/[?#]|\/\/[^/]*@/.test(text), 'must have no query and no password')
  .transform((text) => text.replace(/\/(feed\.xml)?$/, '') + '/');
const required = z.string().trim().min(1, 'must not be empty').max(4000);

const people = z
  .array(
    z.object({
      value: required,
      role: line,
      group: line,
      img: optionalUrl,
      href: optionalUrl,
    }),
  )
  .default([]);
/** Elements of the user's own, as XML. */
const ownXml = z.string().max(200_000).default('');

export const showDetailsSchema = z.object({
  title: required,
  description: prose,
  link: optionalUrl,
  language: line,
  author: line,
  ownerName: line,
  ownerEmail: line,
  copyright: line,
  editor: line,
  webmaster: line,
  docs: optionalUrl,
  /** Apple's, with `>` before a subcategory. */
  categories: z.array(required).default([]),
  explicit: z.boolean().default(false),
  serial: z.boolean().default(false),
  locked: z.boolean().default(false),
  hub: optionalUrl,
  people,
  funding: z.array(z.object({ value: line, url: httpUrl })).default([]),
  recipients: z
    .array(
      z.object({
        name: line,
        address: required,
        split: z.number().min(0),
        fee: z.boolean().default(false),
        customKey: line,
        customValue: line,
      }),
    )
    .default([]),
  verifyCodes: z.array(required).default([]),
  ownXml,
});
export type ShowDetails = z.infer<typeof showDetailsSchema>;

export const publishSettingsSchema = z.object({
  baseUrl,
  /** A folder, or an ftp, ftps or sftp URL. A password in it goes to the secret store. */
  target: line,
  /** Of an SFTP server, as `SHA256:…`. */
  hostKey: line,
  /** A private key for SFTP. */
  identityFile: line,
  format: z.enum(['rss2.0', 'atom1.0']).default('rss2.0'),
  encoding: required.default('UTF-8'),
  timeZone: required.default('UTC'),
  newest: z.int().min(1).nullable().default(null),
  /** The published MP3s get tags that match the episodes' details. */
  tagFiles: z.boolean().default(false),
  cleanUpAfterDays: z.number().min(0).nullable().default(null),
  uploadWhenDue: z.boolean().default(true),
});
export type PublishSettings = z.infer<typeof publishSettingsSchema>;

export const episodeDetailsSchema = z
  .object({
    title: required,
    description: prose,
    link: optionalUrl,
    /** A future date schedules the episode. */
    publishedAt: z.iso.datetime().nullable(),
    season: z.int().min(0).nullable().default(null),
    number: z.number().min(0).nullable().default(null),
    type: z.enum(['full', 'trailer', 'bonus']).default('full'),
    explicit: z.boolean().default(false),
    hidden: z.boolean().default(false),
    people,
    chapters: z
      .array(
        z.object({
          start: seconds,
          title: line,
          url: optionalUrl,
          img: optionalUrl,
          /** False for a marker that only changes the picture or link. */
          toc: z.boolean().default(true),
        }),
      )
      .default([]),
    soundbites: z
      .array(z.object({ startTime: seconds, duration: seconds, value: line }))
      .default([]),
    ownXml,
    /** Another place for this episode's audio, and the URL that serves it. */
    target: line,
    hostKey: line,
    baseUrl: z.union([z.literal(''), baseUrl], 'must be a full http or https URL').default(''),
  })
  .refine(({ target, baseUrl: base }) => (target === '') === (base === ''), {
    path: ['baseUrl'],
    error: 'must be set together with the upload target',
  });
export type EpisodeDetails = z.infer<typeof episodeDetailsSchema>;

/** A file that is kept in the home folder and uploaded under `name`. */
export interface Attachment {
  name: string;
  type: string;
  size: number;
}

export interface PublishedEpisode {
  id: string;
  details: EpisodeDetails;
  /** Null where the audio stays at the host of the feed that the show came from. */
  audio: Attachment | null;
  durationSeconds: number | null;
  transcripts: Attachment[];
  art: Attachment | null;
}

export interface Publication {
  id: string;
  name: string;
  /** Its `podcast:guid`, made once. */
  guid: string;
  details: ShowDetails;
  settings: PublishSettings;
  art: Attachment | null;
  changedAt: string;
}
