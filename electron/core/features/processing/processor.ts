import { stagesNeeded } from '#shared/devices/processing-options.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { Uses } from '../../platform/services.ts';
import type { Describer } from './describer.ts';
import type { EpisodeFile, Processing, Rendition } from './model.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>;

/** Loads the rest of processing only once a profile asks for some. */
export class Processor implements Processing {
  readonly #services: Needs;
  #describer: Promise<Describer> | undefined;

  constructor(services: Needs) {
    this.#services = services;
  }

  /** Rejects if the file is not audio, or if Podferry can write none of the profile's formats. */
  async describe(
    episode: EpisodeFile,
    profile: DeviceProfile,
    signal?: AbortSignal,
  ): Promise<Rendition[] | null> {
    if (stagesNeeded(profile, { extension: episode.facts.extension }).size === 0) return null;
    return (await this.#load()).describe(episode, profile, signal);
  }

  #load(): Promise<Describer> {
    this.#describer ??= import('./describer.ts').then(
      (loaded) => new loaded.Describer(this.#services),
    );
    return this.#describer;
  }
}
