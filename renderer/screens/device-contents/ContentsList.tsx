import { CheckCheck, FileText } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Device, DeviceEpisode } from '#shared/contract/devices.ts';
import { actionsOf, type Action } from '../../components/overlays/Menu.tsx';
import { navigate } from '../../state/navigation.ts';
import { EpisodeGrid } from '../episodes/EpisodeGrid.tsx';
import { episodeActions, type SelectedEpisodes } from '../episodes/actions.ts';
import { LIST_KEYS } from '../episodes/list-keys.ts';
import { moveActions, type OnMove } from '../episodes/use-reordering.ts';
import { useSelection } from '../episodes/use-selection.ts';
import { markHeard, moveEpisodes } from './changes.ts';
import { ContentsCells, HEARD_LABEL } from './ContentsCells.tsx';

interface ContentsListProps {
  device: Device;
  episodes: readonly DeviceEpisode[];
  /** What the device will hold can be put in order. What it holds now can be marked as heard. */
  isNext: boolean;
}

/** A played episode that was sent is there to be heard again. */
const isToBeHeard = ({ played, pin }: DeviceEpisode): boolean => !played || pin === 'sent';

export function ContentsList({ device, episodes, isNext }: ContentsListProps): ReactNode {
  const ids = useMemo(() => episodes.map(({ id }) => id), [episodes]);
  const rows = useMemo(
    () => ({ total: episodes.length, loaded: new Map(episodes.entries()) }),
    [episodes],
  );
  const selection = useSelection(ids, rows);
  const loaded = episodes.filter(({ id }) => selection.ids.has(id));
  const firstToHear = episodes.findIndex(isToBeHeard);
  const onMove: OnMove | undefined = isNext
    ? (episodeIds, to) => moveEpisodes(device, episodeIds, to)
    : undefined;

  function heardUpTo(index: number): (() => unknown) | undefined {
    const episode = episodes[index];
    if (isNext || !episode || firstToHear === -1 || index < firstToHear) return undefined;
    return () => markHeard(device, episode);
  }

  function actionsFor(target: SelectedEpisodes): Action[] {
    const chosen = new Set(target.ids);
    const heard = heardUpTo(ids.findLastIndex((id) => chosen.has(id)));
    const [only, another] = target.ids;
    return actionsOf(
      heard && { label: HEARD_LABEL, icon: CheckCheck, keys: LIST_KEYS.heard.keys, run: heard },
      ...(onMove ? moveActions((to) => onMove(target.ids, to)) : []),
      only !== undefined &&
        another === undefined && {
          label: 'Show the notes',
          icon: FileText,
          run: () => navigate('episode', only),
        },
      ...episodeActions(target, [device]),
    );
  }

  return (
    <EpisodeGrid
      label={isNext ? 'Episodes after the next sync' : 'Episodes on the device'}
      className="contents-list"
      rows={rows}
      selection={selection}
      selected={{ ids: loaded.map(({ id }) => id), loaded }}
      actionsFor={actionsFor}
      onMove={onMove}
    >
      {(episode, index, openActions) => (
        <ContentsCells
          episode={episode}
          number={index + 1}
          isMovable={isNext}
          onHeard={heardUpTo(index)}
          onMenu={openActions}
        />
      )}
    </EpisodeGrid>
  );
}
