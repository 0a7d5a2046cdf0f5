import {
  notifyManager,
  QueryClient,
  type Query,
  type UseQueryOptions,
} from '@tanstack/react-query';
import type { Client } from '#shared/contract/client.ts';
import type { EventName, InputOf, OutputOf } from '#shared/contract/index.ts';
import { messageOf } from '#shared/errors.ts';
import { INVALIDATIONS, type QueryName } from './invalidations.ts';

const REST_FACTOR = 3;
const MAX_REST_MS = 1500;

/** A failure is cached as data. TanStack Query clears a thrown one during each reload, so it would flicker. */
export interface Answer<Data, Input> {
  /** The previous answer stays while a new input loads, and after a failure. */
  data?: Data;
  /** The input that `data` answers. */
  input?: Input;
  error: string | null;
}

export interface QueryCache {
  client: QueryClient;
  optionsFor: <Name extends QueryName>(
    name: Name,
    input: InputOf<Name> | null,
  ) => UseQueryOptions<Answer<OutputOf<Name>, InputOf<Name>>>;
  reload: (name: QueryName, input: unknown) => void;
}

// The default is a timer, which would delay every answer, and by a second in a hidden window.
notifyManager.setScheduler(queueMicrotask);

/** Sets TanStack Query up for a local core that announces its changes. */
export function createQueryCache(core: Client): QueryCache {
  const client = new QueryClient({
    defaultOptions: {
      // Screens tell a new answer by its identity, so equal answers are not merged.
      queries: { staleTime: Infinity, gcTime: 0, networkMode: 'always', structuralSharing: false },
    },
  });
  const cache = client.getQueryCache();
  const outdated = new WeakSet<Query>();
  const reloading = new WeakSet<Query>();

  // `invalidateQueries` would lose an event during the first request, and overlap the later requests.
  async function invalidate(query: Query): Promise<void> {
    outdated.add(query);
    if (reloading.has(query) || query.queryKey[1] === null) return;
    reloading.add(query);
    for (let round = 0; outdated.has(query) && cache.get(query.queryHash) === query; round += 1) {
      // `fetch` joins a request that is under way, whose answer may be older than the event.
      if (query.state.fetchStatus === 'idle') outdated.delete(query);
      const started = performance.now();
      await query.fetch().catch(() => undefined);
      // A long list that keeps changing, such as thousands of downloads, would leave no time for clicks.
      if (outdated.has(query) && round > 0) {
        const rest = Math.min(REST_FACTOR * (performance.now() - started), MAX_REST_MS);
        await new Promise((resolve) => setTimeout(resolve, rest));
      }
    }
    reloading.delete(query);
  }

  for (const [event, names] of Object.entries<readonly unknown[]>(INVALIDATIONS)) {
    core.on(event as EventName, () => {
      for (const query of cache.getAll())
        if (event === 'app.reset' || names.includes(query.queryKey[0])) void invalidate(query);
    });
  }

  // `gcTime` spares a query whose request is under way, and a reopened screen would get that old answer.
  cache.subscribe(({ type, query }) => {
    // Another component may take the query over in this same render.
    if (type === 'observerRemoved')
      setTimeout(() => query.getObserversCount() === 0 && cache.remove(query as Query));
  });

  return {
    client,
    optionsFor(name, input) {
      let previous: object | undefined;
      return {
        queryKey: [name, input],
        enabled: input !== null,
        placeholderData: (shown) => (previous = shown && { ...shown, error: null }),
        queryFn: ({ queryKey }) =>
          core.call(name, input as InputOf<typeof name>).then(
            (data) => ({ data, input: input ?? undefined, error: null }),
            (error: unknown) => ({
              ...(client.getQueryData<object>(queryKey) ?? previous),
              error: messageOf(error),
            }),
          ),
      };
    },
    reload(name, input) {
      const query = cache.find({ queryKey: [name, input] });
      if (query) void invalidate(query);
    },
  };
}
