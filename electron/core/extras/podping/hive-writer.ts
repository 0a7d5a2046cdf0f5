import { randomInt } from 'node:crypto';
import { Client, PrivateKey } from '@hiveio/dhive';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { pause } from '../../platform/net/reconnect.ts';
import type { Uses } from '../../platform/services.ts';
import { HiveNodes, HiveRpcError } from './hive-nodes.ts';
import type { QueuedPing } from './outbox.ts';
import type { PingBatch, Writer } from './writer.ts';

type Needs = Uses<'config' | 'http'>;
const MAX_JSON_BYTES = 8192;
const OPERATIONS_PER_BLOCK = 5;
const BLOCK_MS = 3000;
const SESSION_ID = randomInt(2 ** 48 - 1);

const REPLIES: Record<string, z.ZodType> = {
  get_dynamic_global_properties: z.object({
    head_block_number: z.int(),
    head_block_id: z.hex().length(40),
    time: z.iso.datetime({ local: true }),
  }),
  broadcast_transaction: z.object({}),
};

export function readPostingKey(text: string): PrivateKey {
  try {
    return PrivateKey.fromString(text);
  } catch {
    // dhive's own error holds bytes of the key.
    const shape = 'It has 51 characters, and starts with 5.';
    throw new AppError('invalid-input', `That is not a private posting key. ${shape}`);
  }
}

/** Version 1.1. Written out, because `timestampNs` is too large for a number. */
function payloadOf({ medium, reason }: QueuedPing, iris: readonly string[]): string {
  const fields = JSON.stringify({ version: '1.1', medium, reason, iris }).slice(0, -1);
  return `${fields},"timestampNs":${Date.now()}000000,"sessionId":${SESSION_ID}}`;
}

/** An operation has one reason and one medium, and as many URLs as fit. */
function pack(pings: readonly QueuedPing[]): PingBatch[] {
  const requests: PingBatch[] = [];
  const open = new Map<string, { request: PingBatch; bytes: number }>();
  for (const ping of pings) {
    const kind = `${ping.medium}_${ping.reason}`;
    const more = Buffer.byteLength(`,${JSON.stringify(ping.url)}`);
    const last = open.get(kind);
    if (last && last.bytes + more <= MAX_JSON_BYTES) {
      last.request.push(ping);
      last.bytes += more;
    } else {
      const request: PingBatch = [ping];
      requests.push(request);
      open.set(kind, { request, bytes: Buffer.byteLength(payloadOf(ping, [ping.url])) });
    }
  }
  return requests;
}

/** dhive builds, signs and broadcasts. Its requests go through Podferry's client, as all do. */
function clientOn(nodes: HiveNodes, signal: AbortSignal): Client {
  const client = new Client([]);
  client.call = (api, method, params: unknown = []) =>
    nodes.call(`${api}.${method}`, params, REPLIES[method] ?? z.unknown(), signal);
  return client;
}

const isRpcError = (error: unknown, reason: RegExp): boolean =>
  error instanceof HiveRpcError && reason.test(error.message);

export function hiveWriter({ config, http }: Needs, account: string, secret: string): Writer {
  const key = readPostingKey(secret);
  const nodes = new HiveNodes(http, config.values.podping_hive_nodes);
  const sentAt: number[] = [];

  async function broadcast(request: PingBatch, signal: AbortSignal): Promise<void> {
    const [first] = request;
    const iris = request.map(({ url }) => url);
    const operation = {
      required_auths: [],
      required_posting_auths: [account],
      id: `pp_${first.medium}_${first.reason}`,
      json: payloadOf(first, iris),
    };
    try {
      await clientOn(nodes, signal).broadcast.json(operation, key);
    } catch (error) {
      // One node accepted the transaction but its reply was lost, so the next node sees a duplicate.
      if (!isRpcError(error, /duplicate transaction/i)) throw error;
    }
  }

  return {
    pack,
    async write(request, signal) {
      const wait = (sentAt.at(-OPERATIONS_PER_BLOCK) ?? -Infinity) + BLOCK_MS - performance.now();
      if (wait > 0) await pause(wait, signal);
      await broadcast(request, signal).catch(async (error: unknown) => {
        // An earlier drain, or another program, has used up this block.
        if (!isRpcError(error, /HIVE_CUSTOM_OP_BLOCK_LIMIT|already submitted/)) throw error;
        await pause(BLOCK_MS, signal);
        await broadcast(request, signal);
      });
      sentAt.push(performance.now());
    },
  };
}
