import { AudioWaveform, MoveRight, Pencil, Trash2 } from 'lucide-react';
import { useRef, useState, type DOMAttributes, type DragEvent, type KeyboardEvent } from 'react';
import { succeeds } from '../../../api/act.ts';
import { openDialog } from '../../../components/overlays/Dialog.tsx';
import { openMenu, type Action } from '../../../components/overlays/Menu.tsx';
import { matchesKeys } from '../../../text/keys.ts';
import { addFiles, MoveDialog, removeSamples, renameSample } from './actions.tsx';
import { groupStart, slotsIn, type Board, type Tile } from './board.ts';

export interface BoardProps {
  packId: string;
  board: Board;
  /** "Bank" or "Kit". */
  noun: string;
  onEdit: (sampleId: string) => void;
}

interface SlotMoves {
  cursor: number;
  setCursor: (slot: number) => void;
  announcement: string;
  actionsFor: (tile: Tile) => Action[];
  onKeyDown: (event: KeyboardEvent) => void;
  startDrag: (event: DragEvent, tile: Tile) => void;
  dropOn: (slot: number) => DOMAttributes<HTMLElement>;
}

/** The cursor, and the ways to move a sound: by drag, by Shift with an arrow, and by a dialog. */
export function useSlotMoves({ packId, board, noun, onEdit }: BoardProps): SlotMoves {
  const [wanted, setCursor] = useState(0);
  const [announcement, announce] = useState('');
  const dragged = useRef<Tile>(null);
  /** A held key repeats faster than the board reloads, so the sound being moved is remembered here. */
  const keyboardMove = useRef<{ tile: Tile; slot: number; moving: Promise<unknown> }>(null);
  const last = board.count === Infinity ? slotsIn(board, 0).length - 1 : board.count - 1;
  const cursor = Math.min(wanted, last);

  async function move({ sample }: Tile, slot: number): Promise<void> {
    if (!(await succeeds('packs.moveSample', { packId, sampleId: sample.id, slot }))) return;
    const group = board.groupOf(slot);
    announce(
      `${sample.name} moved to ${group && `${noun} ${group}, `}slot ${board.labelOf(slot)}.`,
    );
  }
  function place(tile: Tile, slot: number): void {
    setCursor(slot);
    const moving = Promise.resolve(keyboardMove.current?.moving).then(() => move(tile, slot));
    keyboardMove.current = { tile, slot, moving };
  }
  async function askWhere(tile: Tile): Promise<void> {
    const slot = await openDialog<number>((close) => (
      <MoveDialog board={board} noun={noun} from={tile.firstSlot} close={close} />
    ));
    if (slot !== undefined) place(tile, slot);
  }
  const actionsFor = (tile: Tile): Action[] => [
    { label: 'Edit', icon: AudioWaveform, keys: 'Enter', run: () => onEdit(tile.sample.id) },
    { label: 'Move to…', icon: MoveRight, keys: 'M', run: () => askWhere(tile) },
    { label: 'Rename…', icon: Pencil, keys: 'F2', run: () => renameSample(packId, tile.sample) },
    {
      label: 'Remove…',
      icon: Trash2,
      keys: 'Delete',
      danger: true,
      run: () => removeSamples(packId, [tile.sample]),
    },
  ];

  function onKeyDown(event: KeyboardEvent): void {
    const { columns, groupSize, tiles } = board;
    const start = groupStart(board, cursor);
    const step = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      PageUp: -groupSize,
      PageDown: groupSize,
      Home: start - cursor,
      End: Math.min(start + groupSize - 1, last) - cursor,
    }[event.key];
    const tile = tiles.get(cursor);
    const action = tile && actionsFor(tile).find(({ keys = '' }) => matchesKeys(event, keys));
    if (step !== undefined) {
      const held =
        event.shiftKey &&
        (keyboardMove.current?.slot === cursor
          ? keyboardMove.current
          : tile && { tile, slot: tile.firstSlot });
      const target = (held ? held.slot : cursor) + step;
      if (target >= 0 && target <= last) {
        if (held) place(held.tile, target);
        else {
          keyboardMove.current = null;
          setCursor(target);
        }
      }
    } else if (action) {
      keyboardMove.current = null;
      action.run();
    } else if (tile && (event.key === 'ContextMenu' || matchesKeys(event, 'Shift+F10'))) {
      const option = event.currentTarget.querySelector('[aria-selected=true]');
      openMenu(option ?? event.currentTarget, tile.title, actionsFor(tile));
    } else return;
    event.preventDefault();
  }

  function startDrag(event: DragEvent, tile: Tile): void {
    dragged.current = tile;
    event.dataTransfer.setData('application/x-podferry-slot', tile.title);
    event.dataTransfer.effectAllowed = 'move';
    event.currentTarget.addEventListener('dragend', () => (dragged.current = null), { once: true });
  }
  const dropOn = (slot: number): DOMAttributes<HTMLElement> => ({
    onDragOver(event) {
      if (!dragged.current && !event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      event.currentTarget.toggleAttribute('data-drop-over', true);
    },
    onDragLeave: ({ currentTarget }) => currentTarget.removeAttribute('data-drop-over'),
    onDrop(event) {
      event.preventDefault();
      event.currentTarget.removeAttribute('data-drop-over');
      if (dragged.current) place(dragged.current, slot);
      else void addFiles(packId, Array.from(event.dataTransfer.files), slot);
    },
  });
  return { cursor, setCursor, announcement, actionsFor, onKeyDown, startDrag, dropOn };
}
