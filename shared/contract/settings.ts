import { z } from 'zod';
import { takes } from './channel.ts';

/** Named as in config.json. */
export const settingsSchema = z.object({
  download_folder: z.string().min(1).nullable().default(null),
  parallel_downloads: z.int().min(1).max(10).default(3),
  confirm_sync: z.boolean().default(true),
  start_at_login: z.boolean().default(false),
  theme: z.enum(['system', 'light', 'dark']).default('system'),
});

export type Settings = z.infer<typeof settingsSchema>;

const { shape } = settingsSchema;

export const settingsChannels = {
  /** `download_folder` is always the absolute path in use; `downloads.moveFolder` changes it. */
  'settings.get': takes({}).returns<Settings & { download_folder: string }>(),
  'settings.update': takes({
    parallel_downloads: shape.parallel_downloads.unwrap().optional(),
    confirm_sync: shape.confirm_sync.unwrap().optional(),
    start_at_login: shape.start_at_login.unwrap().optional(),
    theme: shape.theme.unwrap().optional(),
  }).returns(),
};

export interface SettingsEvents {
  /** Profiles included. */
  'settings.changed': null;
}
