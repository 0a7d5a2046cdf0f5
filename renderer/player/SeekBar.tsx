import { useState, type CSSProperties, type ReactNode } from 'react';
import { DIRECTIONS } from '../text/keys.ts';
import { clock } from '../text/time.ts';
import { seek } from './player.ts';
import { usePlayer } from './store.ts';

const KEY_SECONDS = 5;

export function SeekBar(): ReactNode {
  const position = usePlayer((state) => Math.floor(state.position));
  const duration = usePlayer((state) => state.duration) ?? 0;
  const chapters = usePlayer((state) => state.chapters);
  const skips = usePlayer((state) => state.skips);
  // A drag seeks once, at its end: each seek in a stream costs a request.
  const [dragged, setDragged] = useState<number | null>(null);
  const shown = dragged ?? position;
  const share = (seconds: number): string =>
    `${Math.min(seconds / (duration || Infinity), 1) * 100}%`;
  return (
    <div className="row grow small muted">
      <span>{clock(shown)}</span>
      <div className="player-track">
        <input
          type="range"
          className="player-range"
          aria-label="Position"
          aria-valuetext={`${clock(shown)} of ${clock(duration)}`}
          max={Math.floor(duration)}
          value={shown}
          disabled={duration === 0}
          style={{ '--filled': share(shown) } as CSSProperties}
          onPointerDown={() => setDragged(position)}
          onPointerCancel={() => setDragged(null)}
          onPointerUp={() => {
            if (dragged !== null) seek(dragged);
            setDragged(null);
          }}
          onChange={({ target }) => (dragged === null ? seek : setDragged)(target.valueAsNumber)}
          onKeyDown={(event) => {
            const direction = DIRECTIONS[event.key];
            if (direction === undefined) return;
            event.preventDefault();
            seek(position + direction * KEY_SECONDS);
          }}
        />
        {skips.map(({ startSeconds, endSeconds }) => (
          <span
            key={startSeconds}
            className="player-skip"
            style={{ left: share(startSeconds), width: share(endSeconds - startSeconds) }}
          />
        ))}
        {chapters
          .filter(({ toc, startSeconds }) => toc && startSeconds > 0 && startSeconds < duration)
          .map(({ startSeconds }, at) => (
            <span key={at} className="player-mark" style={{ left: share(startSeconds) }} />
          ))}
      </div>
      <span>{duration > 0 && `−${clock(duration - shown)}`}</span>
    </div>
  );
}
