import { ListVideo } from 'lucide-react';
import type { ReactNode } from 'react';
import type { EpisodeQuery } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { act } from '../api/act.ts';
import { Button } from '../components/Button.tsx';
import { confirm } from '../components/overlays/prompts.tsx';
import { offerUndo } from '../screens/episodes/undo.ts';
import { toast } from '../state/toasts.ts';
import { playEpisode } from './player.ts';

const CONFIRM_ABOVE = 50;

/** Puts the episodes at the top of the queue, in their order, and starts the first. */
export async function playInTurn(ids: string[], { preferUnplayed = false } = {}): Promise<void> {
  const episodeIds = await act('listening.playable', { episodeIds: ids, preferUnplayed });
  if (!episodeIds) return;
  const [first] = episodeIds;
  if (first === undefined) {
    toast('None of these episodes has audio to play.');
    return;
  }
  const agreed =
    episodeIds.length <= CONFIRM_ABOVE ||
    (await confirm({
      title: `Play ${plural(episodeIds.length, 'episode')}?`,
      body: 'They go to the top of the queue. A device that syncs the queue will get them too.',
      action: 'Play',
      danger: false,
    }));
  if (!agreed) return;
  const adding = act('playlists.add', { playlistId: QUEUE_ID, episodeIds, at: 'first' });
  void offerUndo(adding, (episodes) => `Added ${episodes} to the top of the queue.`, {
    episodeIds,
  });
  if (await adding) await playEpisode(first);
}

async function playAll(episodes: EpisodeQuery): Promise<void> {
  const ids = await act('episodes.ids', episodes);
  if (ids?.[0] === undefined) return;
  if (episodes.playlistId === QUEUE_ID) await playEpisode(ids[0]);
  else await playInTurn(ids, { preferUnplayed: true });
}

export function PlayAllButton({ episodes }: { episodes: EpisodeQuery }): ReactNode {
  return (
    <Button icon={ListVideo} onPress={() => playAll(episodes)}>
      Play all
    </Button>
  );
}
