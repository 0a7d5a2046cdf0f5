import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { InputOf } from '#shared/contract/index.ts';
import { OUTLINE_COLUMNS } from '#shared/contract/extras/waveform.ts';
import { core } from '../../api/core.ts';
import { scaleOf } from './editor/Wave.tsx';

/** Two requests at a time, so that a full bank's outlines do not delay the user's own requests. */
const queues = [Promise.resolve(), Promise.resolve()];
let requestCount = 0;

function pathOf(peaks: readonly number[]): string {
  const scale = scaleOf(peaks);
  const side = (offset: 0 | 1): string[] =>
    Array.from({ length: OUTLINE_COLUMNS }, (_, at) => {
      const y = -(peaks[at * 2 + offset] ?? 0) / scale + (offset ? -0.03 : 0.03);
      return `${at} ${y.toFixed(2)}`;
    });
  return `M${[...side(1), ...side(0).reverse()].join('L')}Z`;
}

/** A small waveform, fetched once it is on screen. */
export function Outline(request: InputOf<'waveform.outline'>): ReactNode {
  const element = useRef<SVGSVGElement>(null);
  const [path, setPath] = useState<string>();
  const wanted = JSON.stringify(request);
  useEffect(() => {
    const watching = new AbortController();
    async function load(): Promise<void> {
      if (watching.signal.aborted) return;
      // A sound that cannot be read gets no picture; the editor and the export say why.
      const peaks = await core
        .call('waveform.outline', JSON.parse(wanted) as typeof request)
        .catch(() => null);
      if (!(watching.signal.aborted as boolean)) setPath(peaks ? pathOf(peaks) : undefined);
    }
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      const queue = (requestCount += 1) % queues.length;
      queues[queue] = Promise.resolve(queues[queue]).then(load);
    });
    if (element.current) observer.observe(element.current);
    return () => {
      watching.abort();
      observer.disconnect();
    };
  }, [wanted]);
  return (
    <svg
      ref={element}
      className="outline"
      viewBox={`0 -1 ${OUTLINE_COLUMNS - 1} 2`}
      preserveAspectRatio="none"
      aria-hidden
    >
      {path && <path d={path} />}
    </svg>
  );
}
