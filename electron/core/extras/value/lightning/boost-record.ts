import { sum } from '#shared/numbers.ts';
import { VERSION } from '../../../platform/version.ts';
import type { Batch, Order } from '../ledger.ts';

/** A payment's onion has 1,300 bytes, and its route needs some. */
const MAX_BYTES = 900;
const MAX_TITLE_LENGTH = 80;
/** Dropped in this order until the record fits. */
const OPTIONAL_FIELDS = [
  'app_version',
  'uuid',
  'speed',
  'episode',
  'name',
  'boost_uuid',
  'remote_item_guid',
  'episode_guid',
  'remote_feed_guid',
  'guid',
  'sender_name',
];

const short = (text: string | null): string | undefined =>
  text?.slice(0, MAX_TITLE_LENGTH).toWellFormed();

/** The bLIP-10 record. It never holds the feed's URL, which may be private. */
export function boostRecord(
  batch: Batch,
  { id, share, about }: Order & { id: string },
  { msat, senderName }: { msat: number; senderName: string },
): string {
  const fields: Record<string, string | number | undefined> = {
    action: batch.kind === 'boost' ? 'boost' : 'stream',
    app_name: 'Podferry',
    app_version: VERSION,
    podcast: short(about.showTitle),
    guid: about.feedGuid ?? undefined,
    episode: short(about.episodeTitle),
    episode_guid: about.episodeGuid ?? undefined,
    ts: about.seconds === undefined ? undefined : Math.floor(about.seconds),
    speed: about.speed?.toString(),
    name: short(share.name),
    sender_name: senderName || undefined,
    message: batch.message || undefined,
    value_msat: msat,
    value_msat_total: sum(batch.orders.map((order) => order.share.msat)),
    boost_uuid: batch.id,
    uuid: id,
    remote_feed_guid: share.remote?.feedGuid ?? undefined,
    remote_item_guid: share.remote?.itemGuid ?? undefined,
  };
  for (const name of OPTIONAL_FIELDS)
    if (Buffer.byteLength(JSON.stringify(fields)) > MAX_BYTES) fields[name] = undefined;
  return JSON.stringify(fields);
}
