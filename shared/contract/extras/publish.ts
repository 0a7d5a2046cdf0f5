import { z } from 'zod';
import type { ErrorCode } from '../../errors.ts';
import type { Diagnostic } from '../../feed/diagnostics.ts';
import {
  episodeDetailsSchema,
  publishSettingsSchema,
  showDetailsSchema,
  type Publication,
  type PublishedEpisode,
} from '../../publication.ts';
import { filePath, id, takes } from '../channel.ts';
import { feedSource } from '../feeds.ts';

export interface UploadReport {
  /** File names, in the order of the work. */
  uploaded: string[];
  skipped: string[];
  removed: string[];
  warnings: string[];
  errors: {
    file: string | null;
    code: ErrorCode;
    message: string;
    /** With the code `host-key`. */
    unknownKey?: { target: string; fingerprint: string };
  }[];
}

export function describeError({ file, message }: UploadReport['errors'][number]): string {
  return file === null ? message : `${file}: ${message}`;
}

export interface UploadRun extends UploadReport {
  at: string;
  target: string;
}

export interface PublishPreview {
  feedUrl: string;
  xml: string;
  /** The episodes that the feed has now. */
  episodeIds: string[];
  /** An error among them blocks the upload. */
  diagnostics: Diagnostic[];
}

const name = z.string().trim().min(1).max(200);
/** Its id or its name. */
const show = { show: name };
const episode = { ...show, episodeId: id };

export const publishChannels = {
  'publish.list': takes({}).returns<Publication[]>(),
  /** Newest first. */
  'publish.episodes': takes(show).returns<PublishedEpisode[]>(),
  'publish.create': takes({
    name,
    details: showDetailsSchema,
    settings: publishSettingsSchema,
  }).returns<Publication>(),
  /** A job of kind `publish`. Keeps the guids, and leaves the audio where it is. A locked feed is refused. */
  'publish.createFromFeed': takes({
    name,
    source: feedSource,
    settings: publishSettingsSchema,
  }).returns<Publication>(),
  'publish.update': takes({
    ...show,
    details: showDetailsSchema.optional(),
    settings: publishSettingsSchema.optional(),
  }).returns(),
  /** Leaves what was uploaded. */
  'publish.delete': takes(show).returns(),
  /** A job of kind `publish`. `details` override what the files say. */
  'publish.addEpisodes': takes({
    ...show,
    paths: z.array(filePath).min(1),
    details: z.record(z.string(), z.unknown()).default({}),
  }).returns<{
    episodes: PublishedEpisode[];
    errors: string[];
  }>(),
  'publish.updateEpisode': takes({ ...episode, details: episodeDetailsSchema }).returns(),
  'publish.deleteEpisode': takes(episode).returns(),
  /** Without an episode, the art is the show's. A chapters file is read into the episode's chapters. */
  'publish.attach': takes({
    ...show,
    episodeId: id.optional(),
    kind: z.enum(['art', 'transcript', 'chapters']),
    path: filePath,
  }).returns(),
  'publish.detach': takes({ ...show, episodeId: id.optional(), name }).returns(),
  /** The show's art, as a data URL. Null once it has another name. */
  'publish.art': takes({ ...show, name }).returns<string | null>(),
  'publish.preview': takes(show).returns<PublishPreview>(),
  /** A job of kind `publish`. `to` and `hostKey` are remembered. */
  'publish.upload': takes({
    ...show,
    to: z.string().min(1).max(4000).optional(),
    hostKey: z.string().max(200).optional(),
  }).returns<UploadReport>(),
  /** Newest first. */
  'publish.runs': takes(show).returns<UploadRun[]>(),
  /** A job of kind `claim`, which waits for the user to answer at the URL of `publish.claimOpened`. */
  'publish.claim': takes({ source: feedSource }).returns<{
    title: string | null;
    guid: string | null;
  }>(),
};

export interface PublishEvents {
  'publish.changed': null;
  'publish.claimOpened': { url: string };
  /** A changed feed is in place. */
  'publish.feedUploaded': { feedUrl: string; medium: string };
}
