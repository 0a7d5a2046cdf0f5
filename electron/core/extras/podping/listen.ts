import type { ListeningState } from '#shared/contract/extras/podping.ts';
import { streamGossip } from '../../features/gossip/stream.ts';
import { toFailure } from '../../platform/failure.ts';
import { keepConnected } from '../../platform/net/reconnect.ts';
import type { Uses } from '../../platform/services.ts';
import { HiveNodes } from './hive-nodes.ts';
import { HiveSource } from './hive-source.ts';
import { streamLivewire } from './livewire.ts';
import { PingHandler, type PingOutcome } from './ping-handler.ts';
import { NOT_LISTENING, type ReceivedPing, type SourceChoice } from './source.ts';

type Needs = Uses<
  'host' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'
>;

/** A write with every block would make other open windows reload every three seconds. */
const SAVE_BLOCK_MS = 60_000;

export interface Listening extends SourceChoice {
  signal: AbortSignal;
  fromBlock?: number;
  onState: (state: ListeningState) => void;
  onPing?: (ping: ReceivedPing) => void;
  onOutcome?: (outcome: PingOutcome) => void;
}

/** Listens until the signal aborts, and connects again whenever it must. */
export async function listen(services: Needs, options: Listening): Promise<void> {
  const { db, http, host, log } = services;
  const { source, urls, trusted, signal } = options;
  const handler = new PingHandler(services, signal, options.onOutcome);
  let state = NOT_LISTENING;
  let saveAt = 0;

  function update(change: Partial<ListeningState>): void {
    options.onState((state = { ...state, ...change }));
  }

  /** A busy or full library may lose a ping, but must not drop the connection. */
  function logFailure(what: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      log(what, error);
    }
  }

  function onPing(ping: ReceivedPing): void {
    options.onPing?.(ping);
    logFailure('A ping could not be used', () => {
      const isMatch = handler.take(ping);
      if (isMatch) saveAt = 0;
      update({ heard: state.heard + 1, matched: state.matched + Number(isMatch) });
    });
  }

  function saveBlock(): void {
    if (state.block === null) return;
    saveAt = Date.now() + SAVE_BLOCK_MS;
    logFailure('The Hive block could not be stored', () =>
      db.run('UPDATE podping_state SET block = ?', state.block),
    );
  }

  const hive = new HiveSource({
    nodes: new HiveNodes(http, urls),
    trustedAccounts: trusted,
    storedBlock: db.column<number | null>('SELECT block FROM podping_state')[0] ?? null,
    fromBlock: options.fromBlock,
    onBlock(block, blocksBehind) {
      update({ block, blocksBehind });
      if (Date.now() >= saveAt) saveBlock();
    },
  });

  let attempts = 0;
  function connect(opened: () => void): Promise<never> {
    function onOpen(name: string): void {
      opened();
      update({ phase: 'listening', host: name, error: null, retryAt: null });
    }
    const receiver = { signal, onOpen, onPing };
    if (source === 'hive') return hive.follow(receiver);
    const url = urls[attempts++ % urls.length] as string;
    if (source === 'livewire') return streamLivewire({ url, trusted, host }, receiver);
    return streamGossip(http, {
      url,
      signal,
      onOpen: () => onOpen(new URL(url).host),
      onPing: (ping) => onPing({ ...ping, accounts: [], isTrusted: true }),
    });
  }

  update({ phase: 'connecting' });
  await keepConnected(connect, signal, (error, waitMs) => {
    const { code, message } = toFailure(error);
    if (code === 'internal') log('Listening to Podping failed', error);
    const retryAt = new Date(Date.now() + waitMs).toISOString();
    update({ phase: 'retrying', error: message, retryAt });
  });
  await handler.close();
  saveBlock();
}
