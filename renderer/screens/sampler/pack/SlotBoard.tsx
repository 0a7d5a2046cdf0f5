import { useEffect, useId, type CSSProperties, type ReactNode } from 'react';
import { openMenu } from '../../../components/overlays/Menu.tsx';
import { formatLength } from '../../../text/time.ts';
import { Outline } from '../Outline.tsx';
import { groupStart, shownGroups, slotsIn } from './board.ts';
import { useSlotMoves, type BoardProps } from './use-slot-moves.tsx';

export function SlotBoard(props: BoardProps): ReactNode {
  const { packId, board, noun, onEdit } = props;
  const { tiles, view, groupOf, labelOf, groupSize } = board;
  const { cursor, setCursor, announcement, actionsFor, onKeyDown, startDrag, dropOn } =
    useSlotMoves(props);
  const id = useId();
  useEffect(() => {
    document.getElementById(`${id}-${cursor}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, cursor]);
  const groups = shownGroups(board, cursor);
  const current = groupStart(board, cursor);

  function renderSlot(slot: number): ReactNode {
    const tile = tiles.get(slot);
    return (
      <div
        key={slot}
        id={`${id}-${slot}`}
        role="option"
        className="slot"
        aria-selected={slot === cursor}
        aria-label={`${labelOf(slot)}: ${tile ? `${tile.title}, ${formatLength(tile.seconds)}` : 'free'}`}
        title={tile?.title}
        draggable={tile !== undefined}
        onDragStart={(event) => tile && startDrag(event, tile)}
        onClick={() => {
          setCursor(slot);
          if (tile) onEdit(tile.sample.id);
        }}
        onContextMenu={(event) => tile && openMenu(event, tile.title, actionsFor(tile))}
        {...dropOn(slot)}
      >
        <span className="slot-facts">
          <span>{labelOf(slot)}</span>
          {tile && <span>{formatLength(tile.seconds)}</span>}
        </span>
        {tile && (
          <>
            <Outline
              key={tile.sample.id}
              sound={{ packId, sampleId: tile.sample.id }}
              from={tile.from}
              to={tile.to}
            />
            <bdi className="truncate small">{tile.title}</bdi>
          </>
        )}
      </div>
    );
  }

  function renderTab(start: number): ReactNode {
    const free = slotsIn(board, start).filter((slot) => !tiles.has(slot));
    const used = groupSize - free.length;
    return (
      <button
        key={start}
        className="bank"
        aria-pressed={start === current}
        aria-label={`${noun} ${groupOf(start)}, ${used} of ${groupSize} used`}
        onClick={() => setCursor(start)}
        {...dropOn(free[0] ?? start)}
      >
        <strong>{groupOf(start)}</strong>
        <span className="small">{used > 0 ? `${used}/${groupSize}` : '–'}</span>
      </button>
    );
  }

  return (
    <div className="board">
      {view === 'tabs' && (
        <div className="banks" role="group" aria-label={`${noun}s`}>
          {groups.map(renderTab)}
        </div>
      )}
      <div
        role="listbox"
        tabIndex={0}
        className="slots"
        data-view={view}
        aria-label="Slots"
        aria-description="Shift with an arrow moves a sound. Enter edits it."
        aria-activedescendant={`${id}-${cursor}`}
        style={{ '--columns': Math.min(board.columns, groupSize) } as CSSProperties}
        onKeyDown={onKeyDown}
      >
        {(view === 'rows' ? groups : [current]).map((start) => (
          <div
            key={start}
            role="group"
            aria-label={view === 'single' ? undefined : `${noun} ${groupOf(start)}`}
          >
            {view === 'rows' && (
              <strong aria-hidden>
                {noun} {groupOf(start)}
              </strong>
            )}
            {slotsIn(board, start).map(renderSlot)}
          </div>
        ))}
      </div>
      <span className="visually-hidden" role="status">
        {announcement}
      </span>
    </div>
  );
}
