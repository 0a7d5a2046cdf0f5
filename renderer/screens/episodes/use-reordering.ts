import { useState, type DOMAttributes, type DragEvent } from 'react';
import { act } from '../../api/act.ts';
import { useDrag } from '../../state/drag.ts';
import { offerUndoOfMove } from './undo.ts';

type Side = 'before' | 'after';
type RowProps = DOMAttributes<HTMLElement> & { 'data-drop'?: Side };

function sideOf({ currentTarget, clientY }: DragEvent): Side {
  const { top, height } = currentTarget.getBoundingClientRect();
  return clientY < top + height / 2 ? 'before' : 'after';
}

/** Gives the props that let episodes be dropped beside a row of a playlist. */
export function useReordering(playlistId: string | undefined): (rowId: string) => RowProps {
  const [target, setTarget] = useState<{ rowId: string; side: Side } | null>(null);
  const episodeIds = useDrag(({ items }) => items?.episodeIds);
  if (playlistId === undefined || !episodeIds) return () => ({});
  return (rowId) => {
    function accept(event: DragEvent): void {
      event.preventDefault();
      const side = sideOf(event);
      if (target?.rowId !== rowId || target.side !== side) setTarget({ rowId, side });
    }
    return {
      'data-drop': target?.rowId === rowId ? target.side : undefined,
      onDragEnter: accept,
      onDragOver: accept,
      onDragLeave: () => setTarget(null),
      onDrop(event) {
        event.preventDefault();
        setTarget(null);
        useDrag.setState({ items: null });
        const at = sideOf(event) === 'before' ? { before: rowId } : { after: rowId };
        void offerUndoOfMove(act('playlists.add', { playlistId, episodeIds, at }), episodeIds);
      },
    };
  };
}
