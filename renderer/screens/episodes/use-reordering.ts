import { ArrowDown, ArrowDownToLine, ArrowUp, ArrowUpToLine } from 'lucide-react';
import { useState, type DOMAttributes, type DragEvent } from 'react';
import type { Action } from '../../components/overlays/Menu.tsx';
import { useDrag } from '../../state/drag.ts';
import { LIST_KEYS } from './list-keys.ts';

export type Move = 'up' | 'down' | 'first' | 'last' | { before: string } | { after: string };
export type OnMove = (episodeIds: string[], to: Move) => unknown;

type Side = 'before' | 'after';
type RowProps = DOMAttributes<HTMLElement> & { 'data-drop'?: Side };

function sideOf({ currentTarget, clientY }: DragEvent): Side {
  const { top, height } = currentTarget.getBoundingClientRect();
  return clientY < top + height / 2 ? 'before' : 'after';
}

/** Gives the props that let episodes be dropped beside a row. */
export function useReordering(onMove: OnMove | undefined): (rowId: string) => RowProps {
  const [target, setTarget] = useState<{ rowId: string; side: Side } | null>(null);
  const episodeIds = useDrag(({ items }) => items?.episodeIds);
  if (!onMove || !episodeIds) return () => ({});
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
        onMove(episodeIds, at);
      },
    };
  };
}

/** What dragging a row does, for menus and the keyboard. */
export function moveActions(move: (to: Move) => unknown, topKeys?: string): Action[] {
  return [
    { label: 'Move up', icon: ArrowUp, keys: LIST_KEYS.up.keys, run: () => move('up') },
    { label: 'Move down', icon: ArrowDown, keys: LIST_KEYS.down.keys, run: () => move('down') },
    { label: 'Move to the top', icon: ArrowUpToLine, keys: topKeys, run: () => move('first') },
    { label: 'Move to the bottom', icon: ArrowDownToLine, run: () => move('last') },
  ];
}
