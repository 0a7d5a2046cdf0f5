import { z } from 'zod';
import type { DeviceProfile } from '../devices/profile.ts';
import type { EpisodeFacts } from '../naming/facts.ts';
import { MAX_SPOKEN_LENGTH } from '../naming/spoken-template.ts';
import { filePath, takes } from './channel.ts';

export interface ProfileEntry {
  profile: DeviceProfile;
  /** `edited` is a built-in profile that the user has replaced; removing it restores the original. */
  origin: 'built-in' | 'edited' | 'user';
  /** Why this entry of config.json cannot be used. `profile` then holds the fields that are readable. */
  problem: string | null;
}

export interface ProfileList {
  profiles: ProfileEntry[];
  active: string | null;
}

export const profileChannels = {
  'profiles.list': takes({}).returns<ProfileList>(),
  /** Replaces one of the same name. With `previousName` it is a rename, which devices follow. */
  'profiles.save': takes({
    profile: z.record(z.string(), z.unknown()),
    previousName: z.string().optional(),
  }).returns(),
  /** Takes one profile, a list of them or a whole Podcast TUI config.json. A warning names a guessed encoding. */
  'profiles.import': takes({
    from: z.union([
      z.object({ text: z.string() }),
      z.object({ path: filePath, encoding: z.string().optional() }),
    ]),
  }).returns<{ names: string[]; warning?: string }>(),
  'profiles.remove': takes({ name: z.string() }).returns(),
  /** With a warning, the switch could not be saved and holds for this run only. */
  'profiles.use': takes({ name: z.string().nullable() }).returns<{ warning: string | null }>(),
  /** A few of the library's episodes, for previewing names. */
  'profiles.samples': takes({}).returns<EpisodeFacts[]>(),
};

export const titlePreviewChannels = {
  /** The title tag that a template gives each sample and example episode, by its id. */
  'profiles.sampleTitles': takes({ template: z.string() }).returns<Record<string, string>>(),
};

export const speechChannels = {
  /** An announcement, in the voice that the episode's feed gets. `voice` names it for people. */
  'profiles.speak': takes({
    text: z.string().min(1).max(MAX_SPOKEN_LENGTH),
    episodeId: z.string(),
  }).returns<{ wavBase64: string; voice: string }>(),
};
