import type { Handlers } from '#shared/contract/index.ts';
import type { speechChannels } from '#shared/contract/profiles.ts';
import type { Uses } from '../../platform/services.ts';
import { findEpisodeRow } from '../../store/episodes.ts';
import { channelOf, showRow } from '../../store/shows.ts';

/** A system voice that hangs is given up well before this. */
const TIMEOUT_MS = 120_000;

export function speechHandlers(
  services: Uses<'home' | 'db' | 'workers'>,
): Handlers<typeof speechChannels> {
  const { db } = services;
  return {
    'profiles.speak': async ({ text, episodeId }) => {
      const { speechOf } = await import('./speak.ts');
      const episode = findEpisodeRow(db, episodeId);
      // The example episodes are English.
      const language = episode ? channelOf(db, showRow(db, episode.show_id)).language : 'en';
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const { wav, voice } = await speechOf(services, { text, language }, signal);
      return { wavBase64: wav.toString('base64'), voice };
    },
  };
}
