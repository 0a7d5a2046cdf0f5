import { useState, type DOMAttributes, type DragEvent } from 'react';
import { create } from 'zustand';

export interface Cargo {
  episodeIds?: string[];
  showIds?: string[];
  files?: File[];
}

const CARGO_TYPE = 'application/x-podferry';

/** The cargo stays here and not in the drag's data, so that no other page can make one up. */
export const useDrag = create<{ cargo: Cargo | null }>(() => ({ cargo: null }));

export function startDrag(event: DragEvent, cargo: Cargo, label: string): void {
  const image = Object.assign(document.createElement('div'), {
    className: 'drag-image truncate',
    textContent: label,
  });
  document.body.append(image);
  event.dataTransfer.setData(CARGO_TYPE, label);
  event.dataTransfer.effectAllowed = 'copy';
  event.dataTransfer.setDragImage(image, -12, -8);
  setTimeout(() => image.remove());
  useDrag.setState({ cargo });
  event.currentTarget.addEventListener('dragend', () => useDrag.setState({ cargo: null }), {
    once: true,
  });
}

type DropProps = DOMAttributes<HTMLElement> & { 'data-drop-over'?: true };

/** Props for an element that takes episodes, shows and files from the desktop. */
export function useDropTarget(receive: (cargo: Cargo) => unknown): DropProps {
  const [isOver, setOver] = useState(false);
  function accept(event: DragEvent): void {
    if (!event.dataTransfer.types.some((type) => type === CARGO_TYPE || type === 'Files')) return;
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
      const cargo = files.length > 0 ? { files } : useDrag.getState().cargo;
      useDrag.setState({ cargo: null });
      if (cargo) receive(cargo);
    },
  };
}

/** Props for an element that takes episodes alone. Without `receive` it takes nothing. */
export function useEpisodeDrop(
  receive?: (episodeIds: string[]) => unknown,
): DropProps & { 'data-drop-ready'?: true } {
  const episodeIds = useDrag(({ cargo }) => cargo?.episodeIds);
  const props = useDropTarget(() => episodeIds && receive?.(episodeIds));
  return episodeIds && receive ? { ...props, 'data-drop-ready': true } : {};
}

// Left alone, a file dropped beside a target would replace the page.
window.addEventListener('dragover', (event) => {
  if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  event.dataTransfer.dropEffect = 'none';
});
