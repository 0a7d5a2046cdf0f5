import { z } from 'zod';
import { downloadTemplateProblem } from '../naming/download-template.ts';
import { ruleChangesSchema } from '../upkeep-rules.ts';
import { takes } from './channel.ts';
import { podpingSettings } from './extras/podping.ts';
import { gpodderAccount } from './gpodder.ts';

/** Empty switches the service off. */
const serviceUrl = z
  .string()
  .trim()
  .max(2000)
  .regex(/^(https?:\/\/[^\s/?#]+[^\s?#]*)?$/i, 'must be an http or https URL, or empty');

const downloadTemplate = z.string().superRefine((source, context) => {
  const message = downloadTemplateProblem(source);
  if (message !== null) context.addIssue({ code: 'custom', message });
});

/** Named as in config.json. */
export const settingsSchema = z.object({
  download_folder: z.string().min(1).nullable().default(null),
  parallel_downloads: z.int().min(1).max(10).default(3),
  bandwidth_kb_per_second: z.int().min(10).max(10_000_000).nullable().default(null),
  disk_budget_mb: z.int().min(1).max(100_000_000).nullable().default(null),
  upkeep: ruleChangesSchema.default({}),
  show_folders: z.boolean().default(true),
  file_names: z.enum(['title', 'template', 'server']).default('title'),
  file_name_template: downloadTemplate.default('{date} {title}'),
  file_times_published: z.boolean().default(false),
  tag_version: z.enum(['off', 'id3v1', 'id3v2.3', 'id3v2.4']).default('id3v2.3'),
  refetch_newer: z.boolean().default(false),
  file_command: z.array(z.string().min(1).max(4000)).max(100).default([]),
  gpodder: gpodderAccount.nullable().default(null),
  preferred_format: z.enum(['any', 'mp3', 'aac', 'opus', 'vorbis', 'flac']).default('any'),
  preferred_version: z.enum(['main', 'smallest', 'best']).default('main'),
  auto_refresh: z.boolean().default(true),
  apple_podcasts_url: serviceUrl.default('https://itunes.apple.com'),
  /** Empty stands for the system's region. */
  apple_country: z
    .string()
    .trim()
    .regex(/^([a-z]{2})?$/i, 'must be two letters, such as DE, or empty')
    .default(''),
  podcast_index_url: serviceUrl.default('https://api.podcastindex.org'),
  freesound_url: serviceUrl.default('https://freesound.org'),
  default_speed: z.number().min(0.5).max(3).default(1),
  skip_back_seconds: z.int().min(1).max(600).default(15),
  skip_forward_seconds: z.int().min(1).max(600).default(30),
  remote_images: z.enum(['ask', 'always', 'never']).default('ask'),
  daily_budget_sats: z.int().min(0).max(100_000_000).default(1000),
  stream_batch_minutes: z.int().min(1).max(60).default(5),
  sender_name: z.string().trim().max(40).default(''),
  confirm_sync: z.boolean().default(true),
  start_at_login: z.boolean().default(false),
  ffmpeg_path: z.string().min(1).nullable().default(null),
  processing_cache_mb: z.int().min(0).max(1_000_000).default(2000),
  ...podpingSettings,
  theme: z.enum(['system', 'light', 'dark']).default('system'),
});

export type Settings = z.infer<typeof settingsSchema>;

const { shape } = settingsSchema.omit({ gpodder: true, download_folder: true });
/** Without the defaults, which would reset whatever a request leaves out. */
const changes = Object.fromEntries(
  Object.entries(shape).map(([name, field]) => [name, field.unwrap().optional()]),
) as {
  [Name in keyof typeof shape]: z.ZodOptional<ReturnType<(typeof shape)[Name]['unwrap']>>;
};

export const settingsChannels = {
  /** `download_folder` is always the absolute path in use; `downloads.moveFolder` changes it. */
  'settings.get': takes({}).returns<Settings & { download_folder: string }>(),
  'settings.update': takes(changes).returns(),
};

export interface SettingsEvents {
  /** Profiles included. */
  'settings.changed': null;
}
