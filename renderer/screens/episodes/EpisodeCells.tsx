import {
  ArrowDownToLine,
  Check,
  CircleCheck,
  ListOrdered,
  Pin,
  RotateCw,
  Send,
  Star,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Episode, Show } from '#shared/contract/library.ts';
import { formatBytes, formatDuration } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { Button } from '../../components/Button.tsx';
import { Byline } from '../../components/Byline.tsx';
import { Cover } from '../../components/Cover.tsx';
import { HeardProgress, PlayingMark } from '../../player/ListeningState.tsx';
import { fractionOf, useDownloadProgress } from '../../state/progress.ts';
import { formatDate, formatMoment } from '../../text/dates.ts';
import { STATE_LABELS } from '../downloads/DownloadRow.tsx';
import { canDownload } from '../downloads/episode-state.ts';

export function describeEpisode({ publishedAt, durationSeconds, sizeBytes }: Episode): string {
  return [
    publishedAt && formatDate(publishedAt),
    durationSeconds && formatDuration(durationSeconds),
    sizeBytes && formatBytes(sizeBytes),
  ]
    .filter(Boolean)
    .join(' · ');
}

function describeHeard({ played, heardAt }: Episode): string {
  return heardAt === null ? '' : `${played ? 'Played' : 'Last heard'} ${formatMoment(heardAt)}`;
}

export function DeviceTags({ episode }: { episode: Episode }): ReactNode {
  return episode.devices.map(({ id, label, pinned, kept, present }) => {
    const keeping = present ? 'Kept on' : 'To be kept on';
    const sending = present ? 'Until played, on' : 'Sent to';
    const meaning = kept ? keeping : pinned ? sending : 'On';
    return (
      <span key={id} className="tag" title={`${meaning} ${label}`}>
        {present && <Check aria-hidden />}
        {pinned && (kept ? <Pin aria-hidden /> : <Send aria-hidden />)}
        <span className="visually-hidden">{meaning} </span>
        <bdi className="truncate">{label}</bdi>
      </span>
    );
  });
}

function DownloadState({ episode }: { episode: Episode }): ReactNode {
  const fraction = fractionOf(useDownloadProgress(episode.id));
  const { download } = episode;
  const isCounting = download === 'active' && fraction !== null;
  return (
    <>
      {download !== null && (
        <span className="small" data-state={download}>
          {isCounting ? `${Math.floor(fraction * 100)}%` : STATE_LABELS[download]}
        </span>
      )}
      {episode.file !== null && (
        <span className="episode-downloaded" role="img" aria-label="Downloaded" title="Downloaded">
          <CircleCheck aria-hidden />
        </span>
      )}
      {canDownload(episode) && (
        <Button
          variant="quiet"
          icon={download === 'failed' ? RotateCw : ArrowDownToLine}
          aria-label="Download"
          excludeFromTabOrder
          preventFocusOnPress
          onPress={() => act('downloads.start', { episodeIds: [episode.id] })}
        />
      )}
    </>
  );
}

interface EpisodeCellsProps {
  episode: Episode;
  show: Show | undefined;
  withHeard: boolean;
}

export function EpisodeCells({ episode, show, withHeard }: EpisodeCellsProps): ReactNode {
  return (
    <>
      <div role="gridcell" className="row grow">
        <span
          className="episode-dot"
          role="img"
          aria-label={episode.played ? 'Played' : 'Unplayed'}
        />
        {show && <Cover art={show.art} title={show.title} size={32} />}
        <div className="pane">
          <div className="row">
            <span className="episode-title truncate" dir="auto" title={episode.title}>
              {episode.title}
            </span>
            <PlayingMark episodeId={episode.id} />
          </div>
          <Byline name={show?.title}>
            {(withHeard ? describeHeard : describeEpisode)(episode)}
          </Byline>
        </div>
        <HeardProgress episode={episode} />
        {episode.favourite && (
          <Star className="muted episode-favourite" role="img" aria-label="Favourite" />
        )}
        {episode.queued && <ListOrdered className="muted" role="img" aria-label="In the queue" />}
      </div>
      <div role="gridcell" className="row tight episode-devices">
        <DeviceTags episode={episode} />
      </div>
      <div role="gridcell" className="row episode-state">
        <DownloadState episode={episode} />
      </div>
    </>
  );
}
