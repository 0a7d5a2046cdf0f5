import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { readPayload } from '../../formats/podping/payload.ts';
import { pause } from '../../platform/net/reconnect.ts';
import type { HiveNodes } from './hive-nodes.ts';
import type { Receiver } from './source.ts';

const POLL_MS = 1000;
const BLOCKS_AT_ONCE = 50;
/** Ten blocks' time. */
const STALLED_MS = 30_000;
/** Four hours. Reading more blocks would cost far more than refreshing the feeds. */
const MAX_BLOCKS_BEHIND = 4800;
const TRUST_CACHE_MS = 3_600_000;
const FOLLOWS_AT_ONCE = 1000;

const propertiesSchema = z.object({ head_block_number: z.int().positive() });
const followingSchema = z.array(z.object({ following: z.string() }));
const transactionSchema = z.object({ operations: z.array(z.unknown()) });
const blocksSchema = z.object({
  blocks: z.array(z.object({ transactions: z.array(transactionSchema) })),
});
const operationSchema = z.object({
  type: z.literal('custom_json_operation'),
  value: z.object({
    id: z.string(),
    json: z.string(),
    required_posting_auths: z.array(z.string()),
  }),
});

export interface HiveOptions {
  nodes: HiveNodes;
  /** If empty: the accounts that `podping` follows. */
  trustedAccounts: readonly string[];
  /** The last block that was read before. */
  storedBlock: number | null;
  /** Starts here instead, however long ago that was. */
  fromBlock?: number;
  onBlock: (block: number, behind: number) => void;
}

/** Reads the chain block by block, and resumes at the same block after reconnecting. */
export class HiveSource {
  readonly #options: HiveOptions;
  #last: number | null;
  #followed = { names: new Set<string>(), until: 0 };

  constructor(options: HiveOptions) {
    this.#options = options;
    this.#last = options.fromBlock === undefined ? options.storedBlock : options.fromBlock - 1;
  }

  async follow(receiver: Receiver): Promise<never> {
    const { nodes, fromBlock, onBlock } = this.#options;
    const { signal } = receiver;
    let movedAt = Date.now();
    for (;;) {
      const trusted = await this.#trusted(signal);
      const method = 'condenser_api.get_dynamic_global_properties';
      const head = (await nodes.call(method, [], propertiesSchema, signal)).head_block_number;
      // A block number far beyond the head comes from another chain.
      const isLost = this.#last === null || this.#last > head + MAX_BLOCKS_BEHIND;
      let last = isLost ? head - 1 : (this.#last ?? 0);
      if (fromBlock === undefined) last = Math.max(last, head - MAX_BLOCKS_BEHIND);

      const range = { starting_block_num: last + 1, count: Math.min(head - last, BLOCKS_AT_ONCE) };
      const { blocks } =
        last < head
          ? await nodes.call('block_api.get_block_range', range, blocksSchema, signal)
          : { blocks: [] };
      receiver.onOpen(nodes.host);
      for (const { transactions } of blocks) {
        for (const { operations } of transactions) readOperations(operations, trusted, receiver);
      }
      this.#last = last += blocks.length;
      onBlock(last, Math.max(head - last, 0));

      if (blocks.length > 0) movedAt = Date.now();
      if (Date.now() - movedAt > STALLED_MS) {
        const { host } = nodes;
        nodes.rotate();
        throw new AppError('network', `${host} has stopped giving new blocks.`);
      }
      if (blocks.length === 0 || last >= head) await pause(POLL_MS, signal);
      signal.throwIfAborted();
    }
  }

  async #trusted(signal: AbortSignal): Promise<ReadonlySet<string>> {
    const { nodes, trustedAccounts } = this.#options;
    if (trustedAccounts.length > 0) return new Set(trustedAccounts);
    if (Date.now() >= this.#followed.until) {
      const names = await followedByPodping(nodes, signal).catch((error: unknown) => {
        if (this.#followed.names.size === 0) throw error;
        return this.#followed.names;
      });
      this.#followed = { names, until: Date.now() + TRUST_CACHE_MS };
    }
    return this.#followed.names;
  }
}

function readOperations(
  operations: readonly unknown[],
  trusted: ReadonlySet<string>,
  { onPing }: Receiver,
): void {
  for (const operation of operations) {
    const value = operationSchema.safeParse(operation).data?.value;
    const ping = value && readPayload(value.json, value.id);
    if (!ping) continue;
    const accounts = value.required_posting_auths;
    onPing({ ...ping, accounts, isTrusted: accounts.some((account) => trusted.has(account)) });
  }
}

async function followedByPodping(nodes: HiveNodes, signal: AbortSignal): Promise<Set<string>> {
  const names = new Set<string>();
  for (let start: string | null = null; ;) {
    const params: unknown[] = ['podping', start, 'blog', FOLLOWS_AT_ONCE];
    const rows = await nodes.call('condenser_api.get_following', params, followingSchema, signal);
    const known = names.size;
    for (const { following } of rows) names.add((start = following));
    if (rows.length < FOLLOWS_AT_ONCE || names.size === known) return names;
  }
}
