import { z } from 'zod';
import { takes } from './channel.ts';

export const titlePreviewChannels = {
  /** The title tag that a template gives each sample and example episode, by its id. */
  'profiles.sampleTitles': takes({ template: z.string() }).returns<Record<string, string>>(),
};
