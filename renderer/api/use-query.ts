import { useState, useSyncExternalStore } from 'react';
import type { ChannelName, EventName, InputOf, OutputOf } from '#shared/contract/index.ts';
import { messageOf } from '#shared/errors.ts';
import { core } from './core.ts';

export interface Query<Data, Input = unknown> {
  /** While the answer to a new input is on its way, the previous answer. */
  data: Data | undefined;
  /** The input that `data` answers. */
  input: Input | undefined;
  isCurrent: boolean;
  error: string | null;
  reload: () => void;
}

interface Snapshot {
  answer?: { data: unknown; input: unknown };
  error: string | null;
}

interface Source {
  subscribe: (listener: () => void) => () => void;
  snapshot: () => Snapshot;
  reload: () => void;
}

const REST_FACTOR = 3;
const MAX_REST_MS = 1500;
const NOTHING: Snapshot = { error: null };
const PAUSED: Source = {
  subscribe: () => () => undefined,
  snapshot: () => NOTHING,
  reload: () => undefined,
};

/** Components that ask the same thing share one request. */
const sources = new Map<string, Source>();

function sourceFor<Name extends ChannelName>(
  channel: Name,
  input: InputOf<Name>,
  events: readonly EventName[],
): Source {
  const key = JSON.stringify([channel, input, events]);
  const known = sources.get(key);
  if (known) return known;

  const listeners = new Set<() => void>();
  let snapshot = NOTHING;
  let stops: (() => void)[] = [];
  let asked = 0;
  let loading = false;

  // One request at a time: a burst of events costs one more, and answers cannot cross.
  async function load(repeats = 0): Promise<void> {
    const serial = asked;
    const started = performance.now();
    loading = true;
    snapshot = await core.call(channel, input).then(
      (data) => ({ answer: { data, input }, error: null }),
      (error: unknown) => ({ ...snapshot, error: messageOf(error) }),
    );
    listeners.forEach((listener) => listener());
    // A long list that keeps changing, such as thousands of downloads, would leave no time for clicks.
    if (asked > serial && repeats > 0) {
      const rest = Math.min(REST_FACTOR * (performance.now() - started), MAX_REST_MS);
      await new Promise((resolve) => setTimeout(resolve, rest));
    }
    loading = false;
    if (asked > serial) await load(repeats + 1);
  }

  function reload(): void {
    asked += 1;
    if (!loading) void load();
  }

  function closeIfUnused(): void {
    if (listeners.size > 0) return;
    stops.splice(0).forEach((stop) => stop());
    if (sources.get(key) === source) sources.delete(key);
  }

  const source: Source = {
    reload,
    snapshot: () => snapshot,
    subscribe(listener) {
      listeners.add(listener);
      if (stops.length === 0) {
        stops = [...events, 'app.reset' as const].map((name) => core.on(name, reload));
        reload();
      }
      return () => {
        listeners.delete(listener);
        // Another component may take it over in this same render.
        setTimeout(closeIfUnused);
      };
    },
  };
  sources.set(key, source);
  return source;
}

/** Asks the core, and again after each of the events. A null input pauses it. */
export function useQuery<Name extends ChannelName>(
  channel: Name,
  input: InputOf<Name> | null,
  reloadOn: readonly EventName[],
): Query<OutputOf<Name>, InputOf<Name>> {
  const source = input === null ? PAUSED : sourceFor(channel, input, reloadOn);
  const { answer, error } = useSyncExternalStore(source.subscribe, source.snapshot);
  const [previous, setPrevious] = useState(answer);
  if (answer && answer !== previous) setPrevious(answer);
  const shown = (answer ?? previous) as { data: OutputOf<Name>; input: InputOf<Name> } | undefined;
  return {
    data: shown?.data,
    input: shown?.input,
    isCurrent: answer !== undefined && error === null,
    error,
    reload: source.reload,
  };
}
