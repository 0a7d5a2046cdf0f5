import type { Playable } from '#shared/contract/listening.ts';
import type { ValueTarget } from '#shared/contract/value.ts';

export function targetOf({ kind, showId, episodeId, guid }: Playable): ValueTarget {
  if (episodeId !== null) return { showId, episodeId };
  return kind === 'live' && guid !== null ? { showId, itemGuid: guid } : { showId };
}
