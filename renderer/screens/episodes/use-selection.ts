import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Episode, EpisodeQuery } from '#shared/contract/library.ts';
import { act } from '../../api/act.ts';

export type SelectMode = 'only' | 'toggle' | 'extend';

export interface Rows<Row = Episode> {
  total: number;
  /** By place in the list. */
  loaded: ReadonlyMap<number, Row>;
  onRange?: (first: number, last: number) => void;
}

export interface Selection {
  ids: ReadonlySet<string>;
  /** The row that the arrow keys move from; -1 for none. */
  cursor: number;
  select: (index: number, mode: SelectMode) => void;
  selectAll: () => void;
  clear: () => void;
}

const NONE = { ids: new Set<string>() as ReadonlySet<string>, cursor: -1, anchor: -1 };

/**
 * Selects by id, so that the selection survives pages being loaded and dropped. A list that is not
 * loaded in pages gives its ids in place of a query.
 */
export function useSelection(
  episodes: EpisodeQuery | string[],
  { loaded, total, query }: Rows & { query?: { data?: unknown } },
): Selection {
  const [state, setState] = useState(NONE);
  const latest = useRef(0);
  const allIds = async (): Promise<string[] | undefined> =>
    Array.isArray(episodes) ? episodes : act('episodes.ids', episodes);

  /** Rows beyond the loaded pages need the core. A newer selection replaces a pending one. */
  async function withIds(from: number, to: number, apply: (ids: string[]) => void): Promise<void> {
    const serial = ++latest.current;
    const loadedIds = Array.from({ length: to - from + 1 }, (_, at) => loaded.get(from + at)?.id);
    const ids = loadedIds.every((id) => id !== undefined)
      ? loadedIds
      : (await allIds())?.slice(from, to + 1);
    if (ids && serial === latest.current) apply(ids);
  }

  function select(cursor: number, mode: SelectMode): void {
    const anchor = mode === 'extend' && state.anchor >= 0 ? state.anchor : cursor;
    setState((now) => ({ ...now, cursor, anchor }));
    void withIds(Math.min(anchor, cursor), Math.max(anchor, cursor), (picked) => {
      setState((now) => {
        const ids = new Set(mode === 'toggle' ? now.ids : []);
        for (const id of picked) if (!ids.delete(id)) ids.add(id);
        return { ...now, ids };
      });
    });
  }

  // An action must never reach an episode that has left the list.
  function keepListed(listed: string[] | undefined): void {
    if (!listed) return;
    setState((now) => {
      const ids = listed.filter((id) => now.ids.has(id));
      const cursor =
        ids[0] === undefined ? Math.min(now.cursor, listed.length - 1) : listed.indexOf(ids[0]);
      return { ids: new Set(ids), cursor, anchor: cursor };
    });
  }
  const checkSelection = useEffectEvent(() => {
    if (state.ids.size > 0) void allIds().then(keepListed);
  });
  // A playlist can change its order, or its episodes, and keep its length.
  const order = 'playlistId' in episodes && episodes.playlistId && query?.data;
  const listKey = JSON.stringify(episodes);
  useEffect(() => checkSelection(), [total, listKey, order]);

  return {
    ids: state.ids,
    cursor: state.cursor,
    select,
    selectAll: () =>
      void withIds(0, total - 1, (ids) => setState((now) => ({ ...now, ids: new Set(ids) }))),
    clear() {
      latest.current += 1;
      setState((now) => ({ ...now, ids: NONE.ids }));
    },
  };
}
