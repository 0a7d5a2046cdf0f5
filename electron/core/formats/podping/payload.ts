import { z } from 'zod';
import { tryJson } from '../../platform/text/json.ts';

/** A ping of any version, converted to the current field names. */
export interface Ping {
  /** `update`, `live`, `liveEnd`, `newIRI`, or a word that is not known yet. */
  reason: string;
  /** Null in versions before 1.0. */
  medium: string | null;
  /** As they were sent: not always http. */
  iris: string[];
  /** For `newIRI`: the `podcast:guid` of each of `iris`. Otherwise empty. */
  guids: string[];
}

export interface GossipPing extends Ping {
  /** An ed25519 key, in hex. */
  sender: string | null;
  /** Unix seconds. */
  timestamp: number | null;
  /** The listener's verdict. Null in its archive, which does not keep it. */
  signature: 'valid' | 'unsigned' | 'invalid' | null;
}

/** Not `pp_startup`, nor the test ids `pplt_*` and `podping-livetest`. */
const OPERATION_ID = /^(?:podping|pp_([a-z]+)_([a-z]+))$/i;
const REASONS = new Map([
  ['feed_update', 'update'],
  ['update', 'update'],
  ['live', 'live'],
  ['liveend', 'liveEnd'],
  ['newiri', 'newIRI'],
]);

// Anyone can send a ping, so an invalid field is ignored instead of failing the whole ping.
const text = z.string().optional().catch(undefined);
const texts = z.array(z.string().catch('')).optional().catch(undefined);
const payloadSchema = z.object({
  reason: text,
  medium: text,
  iris: texts,
  urls: texts,
  url: text,
  guids: texts,
});
const gossipSchema = z.object({
  sender: text,
  timestamp: z.number().optional().catch(undefined),
  sig_status: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['valid', 'unsigned', 'invalid']))
    .optional()
    .catch('invalid'),
});

/**
 * Reads a payload, parsed or as JSON text, and gives null for what is no ping. `operationId` is the
 * `id` of the Hive operation that carried it, where there was one.
 */
export function readPayload(payload: unknown, operationId = 'podping'): Ping | null {
  const id = OPERATION_ID.exec(operationId);
  if (!id) return null;
  const { data } = payloadSchema.safeParse(
    typeof payload === 'string' ? tryJson(payload) : payload,
  );
  if (!data) return null;
  const given = data.iris ?? data.urls ?? [data.url ?? ''];
  const guids = data.guids?.length === given.length ? data.guids : [];
  const isUsable = (_: string, at: number): boolean => given[at]?.trim() !== '';
  const iris = given.filter(isUsable).map((iri) => iri.trim());
  if (iris.length === 0) return null;
  const reason = data.reason ?? id[2] ?? 'update';
  return {
    reason: REASONS.get(reason.toLowerCase()) ?? reason,
    medium: data.medium ?? id[1] ?? null,
    iris,
    guids: guids.filter(isUsable),
  };
}

/** Reads the data of a gossip listener's event, or a `payload` of its archive. */
export function readGossip(json: string): GossipPing | null {
  const message = tryJson(json);
  const ping = readPayload(message);
  const { data } = gossipSchema.safeParse(message);
  if (!ping || !data) return null;
  return {
    ...ping,
    sender: data.sender ?? null,
    timestamp: data.timestamp ?? null,
    signature: data.sig_status ?? null,
  };
}
