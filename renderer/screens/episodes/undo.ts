import type { EpisodeChange, Undoable } from '#shared/contract/playlists.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { toast } from '../../state/toasts.ts';
import { withUndo } from '../../state/undo.ts';

interface UndoOptions {
  /** If there is only one, the message gives its title. */
  episodeIds?: readonly string[];
  isQuiet?: boolean;
}

async function titleOf([episodeId, another]: readonly string[]): Promise<string | null> {
  if (episodeId === undefined || another !== undefined) return null;
  return core.call('episodes.get', { episodeId }).then(
    ({ title }) => `“${title}”`,
    () => null,
  );
}

/** For a request that `lists.undo` takes back. `describe` is given a phrase such as "3 episodes". */
export function offerUndo(
  request: Promise<Undoable | undefined> | Undoable | undefined,
  describe: (episodes: string) => string,
  { episodeIds = [], isQuiet }: UndoOptions = {},
): Promise<void> {
  return withUndo(async () => {
    const [done, title] = await Promise.all([request, titleOf(episodeIds)]);
    if (done?.changed === 0) toast('There was nothing to change.');
    if (!done?.changed) return undefined;
    return {
      message: describe(title ?? plural(done.changed, 'episode')),
      undo: () => core.call('lists.undo', { undoId: done.undoId }),
      isQuiet,
    };
  });
}

const REPORTS: Record<EpisodeChange, (episodes: string) => string> = {
  played: (episodes) => `Marked ${episodes} as played.`,
  unplayed: (episodes) => `Marked ${episodes} as unplayed.`,
  favourite: (episodes) => `Added ${episodes} to the favourites.`,
  unfavourite: (episodes) => `Removed ${episodes} from the favourites.`,
  dismiss: (episodes) => `Removed ${episodes} from the inbox.`,
};

export function changeEpisodes(episodeIds: string[], change: EpisodeChange): Promise<void> {
  return offerUndo(act('episodes.change', { episodeIds, change }), REPORTS[change], { episodeIds });
}

/** Moving within a playlist. */
export function offerUndoOfMove(
  request: Promise<Undoable | undefined>,
  episodeIds: readonly string[],
): Promise<void> {
  return offerUndo(request, (episodes) => `Moved ${episodes}.`, { episodeIds, isQuiet: true });
}
