import { z } from 'zod';
import { takes } from './channel.ts';

export const GPODDER_NET = 'https://gpodder.net';

/** The password is among the secrets. */
export const gpodderAccount = z.object({
  service: z.enum(['gpodder', 'nextcloud']),
  url: z
    .string()
    .trim()
    .max(2000)
    .regex(/^https?:\/\/[^\s/?#@]+(\/[^\s?#]*)?$/i, 'must be an http or https URL without a login'),
  user: z.string().trim().min(1).max(200),
  device: z.string().regex(/^[\w.-]{1,64}$/, 'takes letters, digits, dots and dashes'),
});
export type GpodderAccount = z.infer<typeof gpodderAccount>;

export interface GpodderStatus {
  account: GpodderAccount | null;
  syncedAt: string | null;
  /** Why the last sync failed. */
  error: string | null;
  /** Changes made here that the server has yet to get. */
  waiting: number;
  /** Feeds that could not be subscribed to, or that the server refused. */
  warnings: string[];
}

export interface GpodderReport {
  subscribed: number;
  unsubscribed: number;
  episodesUpdated: number;
  sent: number;
  warnings: string[];
}

export const gpodderChannels = {
  /** `settings.changed` and `library.changed` announce changes. */
  'gpodder.status': takes({}).returns<GpodderStatus>(),
  /** Saves the account only if the server takes the password. */
  'gpodder.connect': takes({
    ...gpodderAccount.shape,
    device: gpodderAccount.shape.device.optional(),
    password: z.string().min(1).max(1000),
  }).returns(),
  'gpodder.disconnect': takes({}).returns(),
  /** A job of kind `gpodder`. */
  'gpodder.sync': takes({}).returns<GpodderReport>(),
};
