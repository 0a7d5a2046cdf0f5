import { useEffect, useState } from 'react';
import type { InputOf } from '#shared/contract/index.ts';
import { messageOf } from '#shared/errors.ts';
import { core } from '../../api/core.ts';

type Request = InputOf<'profiles.speak'>;

interface Speech {
  /** From the press until the last word. */
  isActive: boolean;
  /** Null until it speaks. */
  voice: string | null;
  error: string | null;
  start: (request: Request) => void;
  stop: () => void;
}

/** Plays one announcement at a time, until its tab closes. */
export function useSpeech(): Speech {
  const [request, setRequest] = useState<Request | null>(null);
  const [voice, setVoice] = useState<string | null>(null);
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    if (!request) return;
    // The page's policy lets an audio element play only the core's URLs.
    const context = new AudioContext();
    let isOver = false;
    function end(problem: string | null): void {
      if (isOver) return;
      setError(problem);
      setRequest(null);
    }
    async function play(asked: Request): Promise<void> {
      const spoken = await core.call('profiles.speak', asked);
      const bytes = Uint8Array.from(atob(spoken.wavBase64), (byte) => byte.charCodeAt(0));
      const buffer = await context.decodeAudioData(bytes.buffer);
      if (isOver) return;
      const source = new AudioBufferSourceNode(context, { buffer });
      source.onended = () => end(null);
      source.connect(context.destination);
      source.start();
      setVoice(spoken.voice);
    }
    play(request).catch((failure: unknown) => end(messageOf(failure)));
    return () => {
      isOver = true;
      void context.close();
    };
  }, [request]);
  return {
    isActive: request !== null,
    voice,
    error,
    start(next) {
      setVoice(null);
      setError(null);
      setRequest(next);
    },
    stop: () => setRequest(null),
  };
}
