import { useRef, useState } from 'react';
import type { FreesoundPage, SearchOptions } from '#shared/contract/sounds.ts';
import { messageOf } from '#shared/errors.ts';
import { isCancellation } from '../../../api/act.ts';
import { core } from '../../../api/core.ts';

interface FreesoundSearch {
  results: FreesoundPage | null;
  error: string | null;
  options: SearchOptions;
  search: (words: string) => void;
  refine: (options: SearchOptions) => void;
  turnTo: (page: number) => void;
}

/** Asks only when the user does, since a key has a quota. */
export function useFreesoundSearch(): FreesoundSearch {
  const [options, setOptions] = useState<SearchOptions>({
    license: 'any',
    longestSeconds: null,
    sort: 'score',
  });
  const [shown, setShown] = useState<{ words: string; results: FreesoundPage } | null>(null);
  const [error, setError] = useState<string | null>(null);
  const latest = useRef({ words: '' });
  function ask(words: string, page: number, chosen: SearchOptions): void {
    if (words.trim() === '') return;
    const asking = (latest.current = { words });
    setError(null);
    core.call('freesound.search', { words, page, ...chosen }).then(
      (results) => latest.current === asking && setShown({ words, results }),
      (failure: unknown) =>
        latest.current === asking && !isCancellation(failure) && setError(messageOf(failure)),
    );
  }
  return {
    results: shown?.results ?? null,
    error,
    options,
    search: (words) => ask(words, 1, options),
    turnTo: (page) => ask(shown?.words ?? '', page, options),
    refine(chosen) {
      setOptions(chosen);
      ask(latest.current.words, 1, chosen);
    },
  };
}
