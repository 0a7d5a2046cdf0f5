import { ArrowDownToLine, Send, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { EpisodeDetail } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { ExternalLink } from '../../components/Notes.tsx';
import { Loaded } from '../../components/Screen.tsx';
import { MenuButton } from '../../components/overlays/Menu.tsx';
import { EpisodeTabs } from '../../player/details/EpisodeTabs.tsx';
import { PlayButton } from '../../player/PlayButton.tsx';
import { useAsFirstToPlay } from '../../player/commands.ts';
import { navigate } from '../../state/navigation.ts';
import { sendActions } from '../device/send.tsx';
import { EpisodeVersions } from '../downloads/EpisodeVersions.tsx';
import { canDownload } from '../downloads/episode-state.ts';
import { BoostButton } from '../value/Boost.tsx';
import { describeEpisode, DeviceTags } from './EpisodeCells.tsx';
import { episodeActions, type SelectedEpisodes } from './actions.ts';

type Heading = 'h1' | 'h2';

interface DetailProps {
  episode: EpisodeDetail;
  Title: Heading;
  playlist: SelectedEpisodes['playlist'];
}

function Detail({ episode, Title, playlist }: DetailProps): ReactNode {
  const devices = useQuery('devices.list', {}).data ?? [];
  const episodeIds = [episode.id];
  const query = useQuery('listening.episodeExtras', { episodeId: episode.id });
  const extras = query.input?.episodeId === episode.id ? query.data : undefined;
  return (
    <>
      <div className="row spaced episode-head">
        <Cover art={episode.art} title={episode.podcastTitle} size={Title === 'h1' ? 88 : 56} />
        <div>
          <Title dir="auto">{episode.title}</Title>
          <Button variant="link" onPress={() => navigate('show', episode.podcastId)}>
            <bdi>{episode.podcastTitle}</bdi>
          </Button>
          <p className="muted small">{extras?.numbering}</p>
          <p className="muted small">{describeEpisode(episode)}</p>
        </div>
      </div>
      <div className="row wrap">
        <PlayButton episode={episode} />
        {canDownload(episode) && (
          <Button icon={ArrowDownToLine} onPress={() => act('downloads.start', { episodeIds })}>
            Download
          </Button>
        )}
        <BoostButton
          target={{ showId: episode.podcastId, episodeId: episode.id }}
          title={episode.title}
        />
        <MenuButton
          label="Send to a device"
          icon={Send}
          actions={sendActions(devices, { episodeIds })}
        >
          Send
        </MenuButton>
        <MenuButton
          label="Episode actions"
          actions={episodeActions({ playlist, ids: episodeIds, loaded: [episode] }, devices)}
        />
      </div>
      {episode.devices.length > 0 && (
        <div className="row wrap">
          <DeviceTags episode={episode} />
        </div>
      )}
      <EpisodeVersions episodeId={episode.id} />
      <EpisodeTabs episode={episode} extras={extras} />
      <ExternalLink href={episode.link}>Episode page</ExternalLink>
      {episode.file !== null && (
        <details className="episode-file muted small">
          <summary>Where the file is</summary>
          <code>{episode.file}</code>
        </details>
      )}
    </>
  );
}

interface OneEpisodeProps {
  episodeId: string;
  heading: Heading;
  playlist?: SelectedEpisodes['playlist'];
}

function OneEpisode({ episodeId, heading, playlist }: OneEpisodeProps): ReactNode {
  useAsFirstToPlay(episodeId);
  return (
    <Loaded query={useQuery('episodes.get', { episodeId })} what="the episode">
      {(episode) => <Detail playlist={playlist} episode={episode} Title={heading} />}
    </Loaded>
  );
}

/** One episode with the whole window to itself. */
export function EpisodeScreen({ id }: { id: string }): ReactNode {
  return (
    <div className="episode-screen">
      <div className="stack">
        <OneEpisode episodeId={id} heading="h1" />
      </div>
    </div>
  );
}

function SeveralEpisodes({ selected }: { selected: SelectedEpisodes }): ReactNode {
  const devices = useQuery('devices.list', {}).data ?? [];
  return (
    <>
      <h2>{plural(selected.ids.length, 'episode')} selected</h2>
      <p className="muted">Drag them onto a device or a playlist, or:</p>
      <div className="column episode-choices">
        {episodeActions(selected, devices).map(({ label, icon, run }, index) => (
          <Button key={index} icon={icon} onPress={run}>
            <span className="truncate">{label}</span>
          </Button>
        ))}
      </div>
    </>
  );
}

export function EpisodePane({
  selected,
  onClose,
}: {
  selected: SelectedEpisodes;
  onClose: () => void;
}): ReactNode {
  const [first, second] = selected.ids;
  return (
    <section className="episode-pane stack" aria-label="Episode details">
      <div className="episode-close">
        <Button variant="quiet" icon={X} aria-label="Close the details" onPress={onClose} />
      </div>
      {first !== undefined && second === undefined ? (
        <OneEpisode episodeId={first} heading="h2" playlist={selected.playlist} />
      ) : (
        <SeveralEpisodes selected={selected} />
      )}
    </section>
  );
}
