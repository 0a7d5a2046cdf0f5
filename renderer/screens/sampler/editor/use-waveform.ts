import { useEffect, useRef, useState } from 'react';
import type { WaveformView } from '#shared/contract/extras/waveform.ts';
import { messageOf } from '#shared/errors.ts';
import { core } from '../../../api/core.ts';
import type { Span } from './view.ts';

const COLUMNS = 1600;
/** Each drawing takes time from the decoding. */
const POLL_MS = 400;

export interface Waveform extends WaveformView, Span {}

/** The peaks of a span, or with null of everything. They keep coming for as long as the core reads the file. */
export function useWaveform(
  key: string,
  span: Span | null,
  isNeeded = true,
): { waveform: Waveform | undefined; error: string | null; retry: () => void } {
  const [waveform, setWaveform] = useState<Waveform>();
  const [error, setError] = useState<string | null>(null);
  const [attempt, setAttempt] = useState(0);
  const previous = useRef<Promise<void>>(null);
  const [from, to] = [span?.from ?? 0, span?.to ?? null];
  useEffect(() => {
    let isWanted = isNeeded;
    const isStillWanted = (): boolean => isWanted;
    async function follow(): Promise<void> {
      while (isStillWanted()) {
        const view = await core.call('waveform.view', { key, from, to, columns: COLUMNS });
        setWaveform({ ...view, from, to: to ?? view.seconds });
        setError(null);
        if (view.isDone || !isStillWanted()) return;
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
    }
    // One request at a time: of the spans that a drag passes through, only the latest is asked for.
    previous.current = Promise.resolve(previous.current)
      .then(follow)
      .catch((failure: unknown) => setError(messageOf(failure)));
    return () => {
      isWanted = false;
    };
  }, [key, from, to, isNeeded, attempt]);
  return { waveform, error, retry: () => setAttempt(attempt + 1) };
}
