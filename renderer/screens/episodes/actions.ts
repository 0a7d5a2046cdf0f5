import {
  ArrowDownToLine,
  AudioWaveform,
  Check,
  CircleDot,
  FolderOpen,
  Inbox,
  Play,
  Star,
  StarOff,
  Trash2,
  X,
  type LucideIcon,
} from 'lucide-react';
import type { Device } from '#shared/contract/devices.ts';
import type { Episode } from '#shared/contract/library.ts';
import type { EpisodeChange } from '#shared/contract/playlists.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { bridge } from '../../api/core.ts';
import { actionsOf, type Action } from '../../components/overlays/Menu.tsx';
import { confirm } from '../../components/overlays/prompts.tsx';
import { playInTurn } from '../../player/PlayAll.tsx';
import { canPlay } from '../../player/PlayButton.tsx';
import { playEpisode } from '../../player/player.ts';
import { toast } from '../../state/toasts.ts';
import { keepActions } from '../device/keep.ts';
import { sendActions } from '../device/send.tsx';
import { downloadMany } from '../downloads/download-many.ts';
import { canDownload } from '../downloads/episode-state.ts';
import { entryActions } from '../playlists/entry-actions.tsx';
import { openInSampler } from '../sampler/open.ts';
import { LIST_KEYS } from './list-keys.ts';
import { changeEpisodes } from './undo.ts';

/** `loaded` holds only the episodes on loaded pages, so it can be shorter than `ids`. */
export interface SelectedEpisodes {
  ids: string[];
  loaded: Episode[];
  /** The playlist on screen, if it is one that is filled by hand. */
  playlist?: { id: string; name: string };
}

const DOWNLOAD_QUESTION = {
  confirmAbove: 50,
  body: 'That can take a lot of space. Episodes that are already downloaded are skipped.',
};

async function deleteDownloads({ ids, loaded }: SelectedEpisodes): Promise<void> {
  const hasOnlyCopy =
    loaded.length < ids.length || loaded.some(({ enclosureUrl }) => enclosureUrl === null);
  const agreed = await confirm({
    title:
      ids.length === 1
        ? 'Delete this download?'
        : `Delete the downloads of ${plural(ids.length, 'episode')}?`,
    body: `Copies on your devices stay if the episode was sent or is kept there, or its show is pinned. Other copies go at the next sync. ${hasOnlyCopy ? 'A file that you imported cannot be downloaded again.' : 'You can download again for as long as the show offers it.'}`,
    action: 'Delete',
  });
  const result = agreed && (await act('downloads.deleteFiles', { episodeIds: ids }));
  if (result) toast(`Deleted ${plural(result.deletedFiles, 'file')}.`);
}

export function episodeActions(selected: SelectedEpisodes, devices: readonly Device[]): Action[] {
  const { ids: episodeIds, loaded } = selected;
  const some = (test: (episode: Episode) => boolean): boolean =>
    loaded.length < episodeIds.length || loaded.some(test);
  const only = episodeIds.length === 1 ? loaded[0] : undefined;
  const hasUnplayed = some(({ played }) => !played);
  const hasNonFavourite = some(({ favourite }) => !favourite);
  function mark(
    change: EpisodeChange,
    label: string,
    icon: LucideIcon,
    keys: string | false,
  ): Action {
    return { label, icon, keys: keys || undefined, run: () => changeEpisodes(episodeIds, change) };
  }
  return actionsOf(
    only &&
      canPlay(only) && {
        label: 'Play',
        icon: Play,
        keys: LIST_KEYS.play.keys,
        run: () => playEpisode(only.id),
      },
    episodeIds.length > 1 &&
      some(canPlay) && {
        label: 'Play these',
        icon: Play,
        keys: LIST_KEYS.play.keys,
        run: () => playInTurn(episodeIds),
      },
    some(canDownload) && {
      label: 'Download',
      icon: ArrowDownToLine,
      keys: LIST_KEYS.download.keys,
      run: () => downloadMany(episodeIds, DOWNLOAD_QUESTION),
    },
    some(({ download }) => download !== null) && {
      label: 'Cancel download',
      icon: X,
      run: () => act('downloads.cancel', { episodeIds }),
    },
    ...sendActions(devices, { episodeIds }),
    ...keepActions(selected, devices),
    ...entryActions(selected),
    hasUnplayed && mark('played', 'Mark as played', Check, LIST_KEYS.mark.keys),
    some(({ played }) => played) &&
      mark('unplayed', 'Mark as unplayed', CircleDot, !hasUnplayed && LIST_KEYS.mark.keys),
    hasNonFavourite && mark('favourite', 'Add to favourites', Star, LIST_KEYS.favourite.keys),
    some(({ favourite }) => favourite) &&
      mark(
        'unfavourite',
        'Remove from favourites',
        StarOff,
        !hasNonFavourite && LIST_KEYS.favourite.keys,
      ),
    !selected.playlist &&
      some(({ inInbox }) => inInbox) &&
      mark('dismiss', 'Remove from the inbox', Inbox, LIST_KEYS.removeFromList.keys),
    only && { label: 'Send to sampler…', icon: AudioWaveform, run: () => openInSampler(only.id) },
    bridge &&
      only &&
      only.file !== null && {
        label: 'Show in folder',
        icon: FolderOpen,
        run: () => act('app.revealEpisode', { episodeId: only.id }),
      },
    some(({ file }) => file !== null) && {
      label: 'Delete download…',
      icon: Trash2,
      keys: LIST_KEYS.deleteFile.keys,
      danger: true,
      run: () => deleteDownloads(selected),
    },
  );
}
