import './episodes.css';
import {
  useEffect,
  useId,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Episode } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { useQuery } from '../../api/use-query.ts';
import { VirtualList, type VirtualListHandle } from '../../components/VirtualList.tsx';
import { openMenu, type Action } from '../../components/overlays/Menu.tsx';
import { playEpisode } from '../../player/player.ts';
import { startDrag } from '../../state/drag.ts';
import { matchesKeys, ROW_STEPS } from '../../text/keys.ts';
import { sendActions } from '../device/send.tsx';
import type { SelectedEpisodes } from './actions.ts';
import { LIST_KEYS } from './list-keys.ts';
import { useReordering, type OnMove } from './use-reordering.ts';
import type { Rows, Selection, SelectMode } from './use-selection.ts';

const ROW_HEIGHT = 48;

function modeOf(event: MouseEvent): SelectMode {
  if (event.shiftKey) return 'extend';
  return event.ctrlKey || event.metaKey ? 'toggle' : 'only';
}

interface EpisodeGridProps<Row> {
  label: string;
  className?: string;
  rows: Rows<Row>;
  selection: Selection;
  selected: SelectedEpisodes;
  actionsFor: (target: SelectedEpisodes) => Action[];
  /** For a list whose rows can be dragged into another order. */
  onMove?: OnMove;
  /** Draws a row's cells. */
  children: (episode: Row, index: number, openActions: (anchor: Element) => void) => ReactNode;
}

/** A list of episodes with selection, keys, menus and dragging. */
export function EpisodeGrid<Row extends Episode>({
  label,
  className = '',
  rows,
  selection,
  selected,
  actionsFor,
  onMove,
  children,
}: EpisodeGridProps<Row>): ReactNode {
  const listId = useId();
  const list = useRef<VirtualListHandle>(null);
  const devices = useQuery('devices.list', {}).data ?? [];
  const rowId = (index: number): string => `${listId}-${index}`;
  const actionTargetOf = (episode: Episode): SelectedEpisodes =>
    selection.ids.has(episode.id)
      ? selected
      : { ...selected, ids: [episode.id], loaded: [episode] };
  const dropProps = useReordering(onMove);
  const isEditable = onMove !== undefined;
  useEffect(() => {
    // Keeps an episode visible as it is moved.
    if (isEditable && selection.cursor >= 0) list.current?.scrollToIndex(selection.cursor);
  }, [isEditable, selection.cursor]);

  function commandFor(event: KeyboardEvent): (() => unknown) | undefined {
    const step = ROW_STEPS[event.key];
    if (step !== undefined && !event.altKey) {
      // Once an episode has left the list, the one below it is under the cursor already.
      const by = step === 1 && selected.ids.length === 0 ? 0 : step;
      const index = Math.max(0, Math.min(rows.total - 1, selection.cursor + by));
      return () => {
        selection.select(index, event.shiftKey ? 'extend' : 'only');
        list.current?.scrollToIndex(index);
      };
    }
    if (event.key === 'Enter') return () => selection.select(Math.max(0, selection.cursor), 'only');
    if (matchesKeys(event, LIST_KEYS.all.keys)) return selection.selectAll;
    if (selected.ids.length === 0) return undefined;
    if (matchesKeys(event, LIST_KEYS.none.keys)) return selection.clear;
    const anchor = document.getElementById(rowId(selection.cursor)) ?? event.currentTarget;
    const actions = actionsFor(selected);
    if (matchesKeys(event, LIST_KEYS.menu.keys) || event.key === 'ContextMenu')
      return () => openMenu(anchor, 'Episode actions', actions);
    if (matchesKeys(event, LIST_KEYS.send.keys))
      return () =>
        openMenu(anchor, 'Send to a device', sendActions(devices, { episodeIds: selected.ids }));
    return actions.find(({ keys }) => keys && matchesKeys(event, keys))?.run;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const command = commandFor(event);
    if (!command) return;
    event.preventDefault();
    command();
  }

  function renderRow(_: unknown, index: number): ReactNode {
    const episode = rows.loaded.get(index);
    const row = {
      id: rowId(index),
      role: 'row',
      className: 'row episode-row',
      'aria-rowindex': index + 1,
    };
    if (!episode)
      return (
        <div {...row}>
          <span role="gridcell" className="muted">
            Loading…
          </span>
        </div>
      );
    const isSelected = selection.ids.has(episode.id);
    const openActions = (at: MouseEvent | Element): void => {
      if (!isSelected) selection.select(index, 'only');
      openMenu(at, 'Episode actions', actionsFor(actionTargetOf(episode)));
    };
    return (
      <div
        {...row}
        {...dropProps(episode.id)}
        draggable
        aria-selected={isSelected}
        data-cursor={index === selection.cursor || undefined}
        data-played={episode.played || undefined}
        onClick={(event) => selection.select(index, modeOf(event))}
        onDoubleClick={({ target }) => {
          if (!(target as Element).closest('button')) void playEpisode(episode.id);
        }}
        onDragStart={(event) => {
          const { ids } = actionTargetOf(episode);
          startDrag(
            event,
            { episodeIds: ids },
            ids.length === 1 ? episode.title : plural(ids.length, 'episode'),
          );
        }}
        onContextMenu={openActions}
      >
        {children(episode, index, openActions)}
      </div>
    );
  }

  return (
    <VirtualList
      role="grid"
      className={`episode-list ${className}`}
      aria-label={label}
      aria-multiselectable
      aria-rowcount={rows.total}
      aria-activedescendant={
        rows.loaded.has(selection.cursor) ? rowId(selection.cursor) : undefined
      }
      items={{ length: rows.total }}
      rowHeight={ROW_HEIGHT}
      onRange={rows.onRange}
      handle={list}
      onKeyDown={onKeyDown}
    >
      {renderRow}
    </VirtualList>
  );
}
