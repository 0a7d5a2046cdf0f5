import { useEffect, useRef, useState } from 'react';
import type { Discovery } from '#shared/contract/discovery.ts';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import { messageOf } from '#shared/errors.ts';
import { isCancellation } from '../../api/act.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { core } from '../../api/core.ts';

export interface Step {
  found: Discovery;
  /** What it was found with. */
  login: FeedLogin | undefined;
}

interface State {
  /** From the first answer to the one on screen. */
  steps: Step[];
  isBusy: boolean;
  error: string | null;
}

interface Finder extends State {
  /** The answer follows `after`, to which Back leads. */
  find: (text: string, login: FeedLogin | undefined, after: Step[]) => Promise<void>;
  /** Drops the request that is under way, and shows these steps. */
  show: (steps: Step[]) => void;
}

/** One request at a time: a new one, or leaving, cancels the one before. */
export function useDiscovery(): Finder {
  const [state, setState] = useState<State>({ steps: [], isBusy: false, error: null });
  const running = useRef<string | null>(null);

  function abandon(): void {
    if (running.current !== null) void cancelJobs(running.current);
    running.current = null;
  }
  useEffect(() => abandon, []);

  return {
    ...state,
    show(steps) {
      abandon();
      setState({ steps, isBusy: false, error: null });
    },
    async find(text, login, after) {
      abandon();
      const ticket = (running.current = crypto.randomUUID());
      setState({ steps: after, isBusy: true, error: null });
      const outcome = await core.call('discovery.find', { text, login, ticket }).then(
        (found) => ({ steps: [...after, { found, login }], error: null }),
        (error: unknown) => ({
          steps: after,
          error: isCancellation(error) ? null : messageOf(error),
        }),
      );
      if (running.current !== ticket) return;
      running.current = null;
      setState({ ...outcome, isBusy: false });
    },
  };
}
