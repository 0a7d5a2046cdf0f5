import { AppError } from '#shared/errors.ts';
import type { Uses } from '../../platform/services.ts';
import type { Announcement } from './announcement.ts';

/** Writes the announcement as a WAV file. */
export const speak: (
  services: Uses<'home' | 'config' | 'workers'>,
  announcement: Announcement,
  wavFile: string,
  signal: AbortSignal,
) => Promise<void> = () =>
  Promise.reject(new AppError('unsupported', 'There is no voice for announcements.'));
