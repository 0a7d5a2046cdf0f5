import type { EpisodeChange, Undoable } from '#shared/contract/playlists.ts';
import { plural } from '#shared/format.ts';
import { act, succeeds } from '../../api/act.ts';
import { toast, toastOffer } from '../../state/toasts.ts';

/** The function that dismisses each Undo toast, by undo id. The latest comes last. */
const offers = new Map<string, () => void>();

async function undo(undoId: string): Promise<void> {
  offers.get(undoId)?.();
  if (!offers.delete(undoId)) return;
  if (await succeeds('lists.undo', { undoId })) toast('Undone.');
}

export async function undoLatest(): Promise<void> {
  const latest = [...offers.keys()].at(-1);
  if (latest === undefined) toast('There is nothing to undo.');
  else await undo(latest);
}

/** `describe` is given a phrase such as "3 episodes". */
export function offerUndo(
  done: Undoable | undefined,
  describe: (episodes: string) => string,
): void {
  if (!done) return;
  const action = { label: 'Undo', run: () => undo(done.undoId) };
  offers.set(done.undoId, toastOffer(describe(plural(done.changed, 'episode')), action));
}

const REPORTS: Record<EpisodeChange, (episodes: string) => string> = {
  played: (episodes) => `Marked ${episodes} as played.`,
  unplayed: (episodes) => `Marked ${episodes} as unplayed.`,
  favourite: (episodes) => `Added ${episodes} to the favourites.`,
  unfavourite: (episodes) => `Removed ${episodes} from the favourites.`,
  dismiss: (episodes) => `Removed ${episodes} from the inbox.`,
};

export async function changeEpisodes(episodeIds: string[], change: EpisodeChange): Promise<void> {
  offerUndo(await act('episodes.change', { episodeIds, change }), REPORTS[change]);
}
