import { ListMusic, ListOrdered, SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Playlist } from '#shared/contract/playlists.ts';
import { formatDuration, plural } from '#shared/format.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Count, EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { MenuButton } from '../../components/overlays/Menu.tsx';
import { PlayAllButton } from '../../player/PlayAll.tsx';
import { EpisodeBrowser } from '../episodes/EpisodeBrowser.tsx';
import { BrowseButton } from '../inbox/InboxScreen.tsx';
import { editRule } from './RuleDialog.tsx';
import { playlistActions } from './actions.ts';
import { QUEUE } from './entry-actions.tsx';

function Header({ playlist }: { playlist: Playlist }): ReactNode {
  const size = useQuery('playlists.size', { playlistId: playlist.id }).data;
  const facts = size && [
    plural(size.count, 'episode'),
    size.seconds && formatDuration(size.seconds),
  ];
  return (
    <ScreenHeader title={playlist.name} subtitle={facts?.filter(Boolean).join(' · ')}>
      {size && size.count > 0 && <PlayAllButton episodes={{ playlistId: playlist.id }} />}
      {playlist.rule && (
        <Button icon={SlidersHorizontal} onPress={() => editRule(playlist)}>
          Edit the rule
        </Button>
      )}
      <MenuButton label="Playlist actions" actions={playlistActions(playlist)} />
    </ScreenHeader>
  );
}

function Empty({ playlist: { id, rule } }: { playlist: Playlist }): ReactNode {
  if (rule)
    return (
      <EmptyState icon={SlidersHorizontal} title="No episode fits the rule">
        Episodes that match the rule appear here automatically. Edit the rule to include more.
      </EmptyState>
    );
  return id === QUEUE_ID ? (
    <EmptyState icon={ListOrdered} title="The queue is empty" actions={<BrowseButton />}>
      Line up what to hear next: drag episodes onto Queue, or select them and press Q. They leave
      once played.
    </EmptyState>
  ) : (
    <EmptyState icon={ListMusic} title="This playlist is empty" actions={<BrowseButton />}>
      Drag episodes onto it in the sidebar, or select them and press A.
    </EmptyState>
  );
}

export function PlaylistScreen({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useQuery('playlists.list', {})} what="the playlist">
      {(playlists) => {
        const playlist = playlists.find((each) => each.id === id);
        if (!playlist)
          return (
            <EmptyState
              icon={ListMusic}
              title="This playlist is not in the library"
              actions={<BrowseButton />}
            />
          );
        const named = id === QUEUE_ID ? QUEUE : playlist;
        return (
          <EpisodeBrowser
            playlistId={id}
            editablePlaylist={playlist.rule ? undefined : named}
            header={<Header playlist={playlist} />}
            empty={<Empty playlist={playlist} />}
          />
        );
      }}
    </Loaded>
  );
}

export const QueueScreen = (): ReactNode => <PlaylistScreen id={QUEUE_ID} />;

export function QueueCount(): ReactNode {
  return <Count value={useQuery('playlists.size', { playlistId: QUEUE_ID }).data?.count} />;
}
