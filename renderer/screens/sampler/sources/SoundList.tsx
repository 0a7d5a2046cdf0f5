import './sources.css';
import { CircleStop, Play } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { IconButton } from '../../../components/Button.tsx';
import { VirtualList } from '../../../components/VirtualList.tsx';

export interface SoundRow {
  id: string;
  name: string;
  detail: ReactNode;
  aside: ReactNode;
}

interface SoundListProps {
  rows: readonly SoundRow[];
  picked: ReadonlySet<string>;
  onPick: (picked: ReadonlySet<string>) => void;
  playing: string | null;
  onPlay: (id: string) => void;
  /** Shown beside the box that ticks every row. */
  children?: ReactNode;
}

/** Sounds to hear and to tick. Shift ticks a range. */
export function SoundList({
  rows,
  picked,
  onPick,
  playing,
  onPlay,
  children,
}: SoundListProps): ReactNode {
  const anchor = useRef<string>(null);
  function tick(some: readonly SoundRow[], isOn: boolean): void {
    const next = new Set(picked);
    for (const { id } of some) next[isOn ? 'add' : 'delete'](id);
    onPick(next);
  }
  function tickAt(index: number, isOn: boolean, event: Event): void {
    const isRange = event instanceof MouseEvent && event.shiftKey;
    const found = isRange ? rows.findIndex(({ id }) => id === anchor.current) : -1;
    const from = found < 0 ? index : found;
    tick(rows.slice(Math.min(from, index), Math.max(from, index) + 1), isOn);
    anchor.current = rows[index]?.id ?? null;
  }
  return (
    <div className="bordered sound-list">
      <div className="row sound-row sound-list-head">
        <label className="row">
          <input
            type="checkbox"
            checked={rows.length > 0 && rows.every(({ id }) => picked.has(id))}
            disabled={rows.length === 0}
            onChange={({ target }) => tick(rows, target.checked)}
          />
          All shown
        </label>
        {children}
      </div>
      {rows.length === 0 ? (
        <p className="sound-list-empty muted">No sounds match.</p>
      ) : (
        <VirtualList key={rows[0]?.id} aria-label="Sounds" items={rows} rowHeight={44}>
          {({ id, name, detail, aside }, index) => (
            <div
              role="listitem"
              className="row sound-row"
              data-picked={picked.has(id) || undefined}
            >
              <label className="row grow">
                <input
                  type="checkbox"
                  checked={picked.has(id)}
                  onChange={({ target, nativeEvent }) => tickAt(index, target.checked, nativeEvent)}
                />
                <span className="pane">
                  <bdi className="truncate" title={name}>
                    {name}
                  </bdi>
                  <span className="truncate muted small">{detail}</span>
                </span>
              </label>
              <span className="sound-aside muted small">{aside}</span>
              <IconButton
                icon={playing === id ? CircleStop : Play}
                label={`${playing === id ? 'Stop' : 'Play'} ${name}`}
                onPress={() => onPlay(id)}
              />
            </div>
          )}
        </VirtualList>
      )}
    </div>
  );
}
