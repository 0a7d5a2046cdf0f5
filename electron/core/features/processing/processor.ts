import { stagesNeeded } from '#shared/devices/processing-options.ts';
import { parseProfile, type DeviceProfile } from '#shared/devices/profile.ts';
import { hasSkips } from '#shared/show-edits.ts';
import type { Uses } from '../../platform/services.ts';
import type { Describer } from './describer.ts';
import type { Processing } from './model.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>;

/**
 * Loads the rest of processing only once a profile or a show asks for some. `describe` rejects if the
 * file is not audio, or if Podferry can write none of the profile's formats.
 */
export function createProcessor(services: Needs): Processing {
  let describer: Promise<Describer> | undefined;
  let plain: DeviceProfile | undefined;
  return {
    async describe(episode, chosen, signal) {
      const { facts, edits, heardSeconds } = episode;
      const isCut = (edits !== undefined && hasSkips(edits)) || Boolean(heardSeconds);
      const speed = edits?.deviceSpeed ?? null;
      if (!chosen && !isCut && speed === null) return null;
      const base =
        chosen ?? (plain ??= parseProfile({ name: 'No profile', filename_template: '{title}' }));
      const profile = speed === null ? base : { ...base, speed };
      const isEdited = isCut || profile.announce;
      if (!isEdited && stagesNeeded(profile, { extension: facts.extension }).size === 0)
        return null;
      describer ??= import('./describer.ts').then((loaded) => new loaded.Describer(services));
      return (await describer).describe(episode, profile, signal);
    },
  };
}
