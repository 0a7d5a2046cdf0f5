import { diffArrays } from 'diff';
import type { SyncAction } from '#shared/contract/sync.ts';

export interface Piece {
  text: string;
  changed: boolean;
}

export type DiffLine = { folder: string; count: number } | { action: SyncAction };

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** Sorting by path can put a subfolder amid its parent's files, so rows are gathered by folder. */
export function groupByFolder(actions: readonly SyncAction[]): DiffLine[] {
  const folders = new Map<string, DiffLine[]>();
  for (const action of actions) {
    const folder = folderOf(action.path);
    if (!folders.has(folder)) folders.set(folder, []);
    folders.get(folder)?.push({ action });
  }
  return [...folders].flatMap(([folder, lines]) => [{ folder, count: lines.length }, ...lines]);
}

const words = (text: string): string[] => text.match(/[\p{L}\p{M}\p{N}]+|[^]/gu) ?? [];

function joined(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const [index, piece] of pieces.entries()) {
    // A space or dash that two changes happen to share would chop one change into several.
    const isBridge =
      /^[\s\-_]+$/.test(piece.text) &&
      pieces[index - 1]?.changed === true &&
      pieces[index + 1]?.changed === true;
    const changed = piece.changed || isBridge;
    const last = result.at(-1);
    if (last?.changed === changed) last.text += piece.text;
    else if (piece.text !== '') result.push({ text: piece.text, changed });
  }
  return result;
}

/** The old and new name, word by word. The old one starts with its folder where that changes too. */
export function compareNames(from: string, to: string): { before: Piece[]; after: Piece[] } {
  const changes = diffArrays(words(nameOf(from)), words(nameOf(to)));
  const side = (without: 'added' | 'removed'): Piece[] =>
    changes
      .filter((change) => !change[without])
      .map(({ value, added, removed }) => ({ text: value.join(''), changed: added || removed }));
  const oldFolder = folderOf(from) === folderOf(to) ? '' : folderOf(from) || '/';
  return {
    before: joined([{ text: oldFolder, changed: oldFolder !== '' }, ...side('added')]),
    after: joined(side('removed')),
  };
}
