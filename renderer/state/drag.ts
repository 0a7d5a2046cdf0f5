import { useState, type DOMAttributes, type DragEvent } from 'react';
import { create } from 'zustand';

export interface DragItems {
  episodeIds?: string[];
  showIds?: string[];
  files?: File[];
}

const DRAG_TYPE = 'application/x-podferry';

/** The items are kept here and not in the drag's data, so that no other page can forge them. */
export const useDrag = create<{ items: DragItems | null }>(() => ({ items: null }));

export function startDrag(event: DragEvent, items: DragItems, label: string): void {
  const image = Object.assign(document.createElement('div'), {
    className: 'drag-image truncate',
    textContent: label,
  });
  document.body.append(image);
  event.dataTransfer.setData(DRAG_TYPE, label);
  event.dataTransfer.effectAllowed = 'copy';
  event.dataTransfer.setDragImage(image, -12, -8);
  setTimeout(() => image.remove());
  useDrag.setState({ items });
  event.currentTarget.addEventListener('dragend', () => useDrag.setState({ items: null }), {
    once: true,
  });
}

type DropProps = DOMAttributes<HTMLElement> & { 'data-drop-over'?: true };

/** Props for an element that takes episodes, shows and files from the desktop. */
export function useDropTarget(onReceive: (items: DragItems) => unknown): DropProps {
  const [isOver, setOver] = useState(false);
  function accept(event: DragEvent): void {
    if (!event.dataTransfer.types.some((type) => type === DRAG_TYPE || type === 'Files')) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = 'copy';
    setOver(true);
  }
  return {
    'data-drop-over': isOver || undefined,
    onDragEnter: accept,
    onDragOver: accept,
    onDragLeave({ currentTarget, relatedTarget }) {
      if (!currentTarget.contains(relatedTarget as Node | null)) setOver(false);
    },
    onDrop(event) {
      event.preventDefault();
      setOver(false);
      const files = Array.from(event.dataTransfer.files);
      const items = files.length > 0 ? { files } : useDrag.getState().items;
      useDrag.setState({ items: null });
      if (items) onReceive(items);
    },
  };
}

/** Props for an element that takes episodes alone. Without `onReceive` it takes nothing. */
export function useEpisodeDrop(
  onReceive?: (episodeIds: string[]) => unknown,
): DropProps & { 'data-drop-ready'?: true } {
  const episodeIds = useDrag(({ items }) => items?.episodeIds);
  const props = useDropTarget(() => episodeIds && onReceive?.(episodeIds));
  return episodeIds && onReceive ? { ...props, 'data-drop-ready': true } : {};
}

// By default, a file dropped beside a target would replace the page.
window.addEventListener('dragover', (event) => {
  if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  event.dataTransfer.dropEffect = 'none';
});
