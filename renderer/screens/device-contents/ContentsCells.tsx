import { Check, CheckCheck, Ellipsis, GripVertical, Minus, Pin, Plus, Send } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DeviceEpisode } from '#shared/contract/devices.ts';
import { formatDuration } from '#shared/format.ts';
import { Button } from '../../components/Button.tsx';
import { Byline } from '../../components/Byline.tsx';
import { Cover } from '../../components/Cover.tsx';
import { HeardProgress, PlayingMark } from '../../player/ListeningState.tsx';

export const HEARD_LABEL = 'Heard up to here';

export function EpisodeName({
  episode,
  note,
}: {
  episode: DeviceEpisode;
  note: string;
}): ReactNode {
  return (
    <>
      <Cover art={episode.art} title={episode.podcastTitle} size={32} />
      <div className="pane">
        <div className="row">
          <span className="episode-title truncate" dir="auto" title={episode.title}>
            {episode.title}
          </span>
          <PlayingMark episodeId={episode.id} />
        </div>
        <Byline name={episode.podcastTitle}>{note}</Byline>
      </div>
    </>
  );
}

export const lengthOf = ({ secondsOnDevice }: DeviceEpisode): string =>
  secondsOnDevice ? formatDuration(secondsOnDevice) : '';

function State({ episode }: { episode: DeviceEpisode }): ReactNode {
  const { played, pin, leaves, addedAt } = episode;
  return (
    <>
      <HeardProgress episode={episode} />
      {addedAt === null && (
        <span className="tag" data-change="add" title="The next sync adds it">
          <Plus aria-hidden />
          New
        </span>
      )}
      {pin === 'kept' && (
        <span className="tag" title="Stays on the device, even when played">
          <Pin aria-hidden />
          Kept
        </span>
      )}
      {pin === 'sent' && (
        <span className="tag" title="Stays on the device until it is played">
          <Send aria-hidden />
          Sent
        </span>
      )}
      {played && (
        <span className="tag">
          <Check aria-hidden />
          Played
        </span>
      )}
      {leaves !== null && (
        <span className="tag" data-change="remove" title={`Leaves at the next sync: ${leaves}`}>
          <Minus aria-hidden />
          Leaves<span className="visually-hidden"> at the next sync</span>
        </span>
      )}
    </>
  );
}

interface ContentsCellsProps {
  episode: DeviceEpisode;
  number: number;
  isMovable: boolean;
  /** Absent where there is nothing to mark. */
  onHeard?: () => unknown;
  onMenu: (anchor: Element) => void;
}

export function ContentsCells(props: ContentsCellsProps): ReactNode {
  const { episode, number, isMovable, onHeard, onMenu } = props;
  return (
    <>
      <div role="gridcell" className="row tight muted contents-number">
        {isMovable && <GripVertical aria-hidden />}
        {number}
      </div>
      <div role="gridcell" className="row grow">
        <EpisodeName episode={episode} note={episode.leaves ?? ''} />
      </div>
      <div role="gridcell" className="row tight">
        <State episode={episode} />
        {onHeard && (
          <span className="contents-heard">
            <Button
              variant="quiet"
              icon={CheckCheck}
              excludeFromTabOrder
              preventFocusOnPress
              onPress={onHeard}
            >
              {HEARD_LABEL}
            </Button>
          </span>
        )}
      </div>
      <div role="gridcell" className="muted contents-length">
        {lengthOf(episode)}
      </div>
      <div role="gridcell" className="row">
        <Button
          variant="quiet"
          icon={Ellipsis}
          aria-label="Episode actions"
          aria-haspopup="menu"
          excludeFromTabOrder
          preventFocusOnPress
          onPress={({ target }) => onMenu(target)}
        />
      </div>
    </>
  );
}
