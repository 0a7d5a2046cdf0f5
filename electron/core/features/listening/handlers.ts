import type { Handlers } from '#shared/contract/index.ts';
import type { listeningChannels } from '#shared/contract/listening.ts';
import type { Uses } from '../../platform/services.ts';
import * as markStore from '../../store/listening/marks.ts';
import { setPreferences } from '../../store/listening/preferences.ts';
import { searchTranscripts } from '../../store/listening/transcripts.ts';
import { liveNow } from './live.ts';
import {
  finishEpisode,
  lastHeard,
  nextInQueue,
  openEpisode,
  playableIds,
  speedOf,
} from './playback.ts';
import type { Transcripts } from './transcripts.ts';

export function listeningHandlers(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>,
  transcripts: Transcripts,
): Handlers<typeof listeningChannels> {
  const { db, events } = services;
  return {
    'listening.open': ({ episodeId }) => openEpisode(services, episodeId),
    'listening.last': () => ({ playable: lastHeard(services) }),
    'listening.savePosition': ({ episodeId, seconds, stopped }) => {
      markStore.setPosition(db, episodeId, seconds);
      if (stopped) events.changed('library.changed');
    },
    'listening.finish': (input) => ({ nextId: finishEpisode(services, input) }),
    'listening.next': (input) => ({ nextId: nextInQueue(db, input) }),
    'listening.playable': (input) => playableIds(db, input),
    'listening.speed': ({ showId }) => ({ speed: speedOf(services, showId) }),
    'listening.configure': (input) => {
      setPreferences(db, input);
      if (input.allowsPictures !== undefined) events.changed('listening.changed');
    },
    'episodes.chapters': async ({ episodeId }) =>
      (await import('./chapters.ts')).episodeChapters(services, episodeId),
    'listening.skips': async (input) => (await import('./skips.ts')).playerSkips(services, input),
    'listening.chapters': async ({ episodeId }) =>
      (await import('./extras.ts')).chaptersWithArt(services, episodeId),
    'listening.episodeExtras': async ({ episodeId }) =>
      (await import('./extras.ts')).episodeExtras(services, episodeId),
    'listening.showExtras': async ({ showId }) =>
      (await import('./extras.ts')).showExtras(services, showId),
    'listening.live': () => liveNow(services),
    'transcripts.get': (input) => transcripts.get(input),
    'transcripts.search': ({ search, limit }) => searchTranscripts(db, search, limit),
  };
}
