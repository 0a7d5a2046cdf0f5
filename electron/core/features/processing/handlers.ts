import type { Handlers } from '#shared/contract/index.ts';
import type { processingChannels } from '#shared/contract/processing.ts';
import { toFailure } from '../../platform/failure.ts';
import { Ffmpeg } from '../../platform/media/ffmpeg.ts';
import type { Uses } from '../../platform/services.ts';
import { setShowEdits, showEditsOf } from '../../store/listening/show-edits.ts';
import { ProcessingCache } from './cache.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events'>;

export function processingHandlers(services: Needs): Handlers<typeof processingChannels> {
  async function trim(maxBytes?: number): Promise<{ bytes: number }> {
    return { bytes: await new ProcessingCache(services).trim(maxBytes) };
  }
  return {
    async 'processing.ffmpeg'() {
      const ffmpeg = new Ffmpeg(services);
      try {
        return { ...(await ffmpeg.find()), version: await ffmpeg.version() };
      } catch (error) {
        return { problem: toFailure(error).message };
      }
    },
    'processing.cacheSize': () => trim(),
    'processing.clearCache': () => trim(0),
    'processing.showEdits': ({ showId }) => showEditsOf(services.db, showId),
    'processing.setShowEdits': ({ showId, ...changes }) => {
      setShowEdits(services.db, showId, changes);
      services.events.changed('library.changed');
    },
  };
}
