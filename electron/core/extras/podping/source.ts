import type { ListeningState } from '#shared/contract/extras/podping.ts';
import type { Settings } from '#shared/contract/settings.ts';
import type { Ping } from '../../formats/podping/payload.ts';

export interface ReceivedPing extends Ping {
  /** The Hive accounts that signed it. Gossip has none. */
  accounts: string[];
  /** Whether the sender may ping for feeds that name no Hive account. */
  isTrusted: boolean;
}

/** What a source of pings reports to. */
export interface Receiver {
  signal: AbortSignal;
  onOpen: (host: string) => void;
  onPing: (ping: ReceivedPing) => void;
}

export interface SourceChoice {
  source: Settings['podping_source'];
  /** Tried in turn. */
  urls: readonly string[];
  trusted: readonly string[];
}

export const NOT_LISTENING: ListeningState = {
  phase: 'off',
  host: null,
  error: null,
  retryAt: null,
  block: null,
  blocksBehind: 0,
  heard: 0,
  matched: 0,
};

export function chosenSource(settings: Settings, source = settings.podping_source): SourceChoice {
  const urls = {
    hive: settings.podping_hive_nodes,
    livewire: [settings.podping_livewire_url],
    gossip: [settings.podping_gossip_url],
  }[source];
  return { source, urls, trusted: settings.podping_trusted_accounts };
}
