import { diffArrays } from 'diff';
import type { SyncAction } from '#shared/contract/sync.ts';

export interface NameSegment {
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

function mergeSegments(segments: NameSegment[]): NameSegment[] {
  const result: NameSegment[] = [];
  for (const [index, segment] of segments.entries()) {
    // A space or dash that two changes happen to share would chop one change into several.
    const isBetweenChanges =
      /^[\s\-_]+$/.test(segment.text) &&
      segments[index - 1]?.changed === true &&
      segments[index + 1]?.changed === true;
    const changed = segment.changed || isBetweenChanges;
    const last = result.at(-1);
    if (last?.changed === changed) last.text += segment.text;
    else if (segment.text !== '') result.push({ text: segment.text, changed });
  }
  return result;
}

/** The old and new name, word by word. The old one starts with its folder where that changes too. */
export function diffNames(
  from: string,
  to: string,
): { before: NameSegment[]; after: NameSegment[] } {
  const changes = diffArrays(words(nameOf(from)), words(nameOf(to)));
  const side = (without: 'added' | 'removed'): NameSegment[] =>
    changes
      .filter((change) => !change[without])
      .map(({ value, added, removed }) => ({ text: value.join(''), changed: added || removed }));
  const oldFolder = folderOf(from) === folderOf(to) ? '' : folderOf(from) || '/';
  return {
    before: mergeSegments([{ text: oldFolder, changed: oldFolder !== '' }, ...side('added')]),
    after: mergeSegments(side('removed')),
  };
}
