import { stagesNeeded } from '#shared/devices/processing-options.ts';
import type { Uses } from '../../platform/services.ts';
import type { Describer } from './describer.ts';
import type { Processing } from './model.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>;

/**
 * Loads the rest of processing only once a profile asks for some. `describe` rejects if the file is
 * not audio, or if Podferry can write none of the profile's formats.
 */
export function createProcessor(services: Needs): Processing {
  let describer: Promise<Describer> | undefined;
  return {
    async describe(episode, profile, signal) {
      if (stagesNeeded(profile, { extension: episode.facts.extension }).size === 0) return null;
      describer ??= import('./describer.ts').then((loaded) => new loaded.Describer(services));
      return (await describer).describe(episode, profile, signal);
    },
  };
}
