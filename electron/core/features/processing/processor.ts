import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { Services } from '../../platform/services.ts';
import type { Describer } from './describer.ts';
import type { EpisodeFile, Processing, Rendition } from './model.ts';

/** Loads the rest of processing only once a profile asks for some. */
export class Processor implements Processing {
  readonly #services: Services;
  #describer: Promise<Describer> | undefined;

  constructor(services: Services) {
    this.#services = services;
  }

  /** Rejects for a file that is not audio, or that the profile leaves no format for. */
  async describe(
    episode: EpisodeFile,
    profile: DeviceProfile,
    signal?: AbortSignal,
  ): Promise<Rendition[] | null> {
    if (!mayChange(profile, episode.facts.extension)) return null;
    return (await this.#load()).describe(episode, profile, signal);
  }

  #load(): Promise<Describer> {
    this.#describer ??= import('./describer.ts').then(
      (loaded) => new loaded.Describer(this.#services),
    );
    return this.#describer;
  }
}

function mayChange(profile: DeviceProfile, extension: string): boolean {
  return (
    profile.accepted_formats?.includes(extension) === false ||
    profile.accepted_sample_rates !== null ||
    profile.speed !== 1 ||
    profile.loudness_lufs !== null ||
    profile.trim_silence ||
    profile.mono ||
    profile.split !== 'none' ||
    profile.tag_version !== 'keep' ||
    profile.number_tracks ||
    profile.title_template !== null ||
    profile.cover !== 'keep'
  );
}
