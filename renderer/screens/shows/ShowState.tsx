import { CircleOff, Pause } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';

/** Marks a show that is not being refreshed. */
export function ShowState({ show }: { show: Show }): ReactNode {
  if (!show.ended && !show.paused) return null;
  return (
    <span className="tag">
      {show.ended ? <CircleOff aria-hidden /> : <Pause aria-hidden />}
      {show.ended ? 'Ended' : 'Paused'}
    </span>
  );
}
