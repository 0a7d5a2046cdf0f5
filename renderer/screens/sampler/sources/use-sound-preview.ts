import { useEffect, useState } from 'react';
import type { InputOf } from '#shared/contract/index.ts';
import { messageOf } from '#shared/errors.ts';
import { isCancellation } from '../../../api/act.ts';
import { core } from '../../../api/core.ts';

export interface SoundPreview {
  playing: string | null;
  error: string | null;
  toggle: (id: string, sound: InputOf<'sounds.audition'>) => void;
  stop: () => void;
}

/** Plays one sound at a time, until the dialog closes. */
export function useSoundPreview(): SoundPreview {
  const [current, setCurrent] = useState<{ id: string; sound: InputOf<'sounds.audition'> }>();
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    if (!current) return;
    const audio = new Audio();
    let isOver = false;
    function end(problem: string | null): void {
      if (isOver) return;
      setError(problem);
      setCurrent(undefined);
    }
    audio.onended = () => end(null);
    core.call('sounds.audition', current.sound).then(
      (url) => {
        if (isOver) return;
        audio.src = url;
        audio.play().catch(() => end('This sound cannot be played before it is in a pack.'));
      },
      (failure: unknown) => end(isCancellation(failure) ? null : messageOf(failure)),
    );
    return () => {
      isOver = true;
      audio.pause();
    };
  }, [current]);
  return {
    playing: current?.id ?? null,
    error,
    stop: () => setCurrent(undefined),
    toggle(id, sound) {
      setError(null);
      setCurrent(id === current?.id ? undefined : { id, sound });
    },
  };
}
