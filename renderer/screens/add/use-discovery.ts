import { useEffect, useRef, useState } from 'react';
import type { Discovery } from '#shared/contract/discovery.ts';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import { messageOf } from '#shared/errors.ts';
import { isCancellation } from '../../api/act.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { core } from '../../api/core.ts';

export interface FindResult {
  found: Discovery;
  /** The login that was used. */
  login: FeedLogin | undefined;
}

interface State {
  /** From the first answer to the one on screen. */
  results: FindResult[];
  isBusy: boolean;
  error: string | null;
}

interface Finder extends State {
  /** The result is appended to `after`, which is the history for the Back button. */
  find: (text: string, login: FeedLogin | undefined, after: FindResult[]) => Promise<void>;
  /** Drops the request that is under way, and shows these results. */
  show: (results: FindResult[]) => void;
}

/** One request at a time: a new one, or leaving, cancels the one before. */
export function useDiscovery(): Finder {
  const [state, setState] = useState<State>({ results: [], isBusy: false, error: null });
  const running = useRef<string | null>(null);

  function cancelRunning(): void {
    if (running.current !== null) void cancelJobs(running.current);
    running.current = null;
  }
  useEffect(() => cancelRunning, []);

  return {
    ...state,
    show(results) {
      cancelRunning();
      setState({ results, isBusy: false, error: null });
    },
    async find(text, login, after) {
      cancelRunning();
      const ticket = (running.current = crypto.randomUUID());
      setState({ results: after, isBusy: true, error: null });
      const outcome = await core.call('discovery.find', { text, login, ticket }).then(
        (found) => ({ results: [...after, { found, login }], error: null }),
        (error: unknown) => ({
          results: after,
          error: isCancellation(error) ? null : messageOf(error),
        }),
      );
      if (running.current !== ticket) return;
      running.current = null;
      setState({ ...outcome, isBusy: false });
    },
  };
}
