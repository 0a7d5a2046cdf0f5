import type { Offer, Share, Split } from '#shared/contract/extras/value.ts';
import { sum } from '#shared/numbers.ts';
import type { Database } from '../../platform/db/database.ts';
import { episodeRow } from '../../store/episodes.ts';
import { episodesWithStretches, rateOf, stretchesOf } from '../../store/player-stretches.ts';
import { segmentsOf, type Block, type Segment } from './splits/blocks.ts';
import { payeeOf } from './splits/recipients.ts';
import { apportion, hasShares } from './splits/split.ts';
import type { Splitter } from './splits/splitter.ts';
import { subjectOf, type PaymentSubject } from './subject.ts';

/** A feed may claim any duration. */
const MAX_SECONDS = 24 * 3600;

export interface Listen {
  offer: Offer;
  about: PaymentSubject;
  block: Block;
  segments: Segment[];
  rows: number[];
}

/** What was heard of an episode on players, priced in whole sats. Null if that comes to nothing. */
export function listenOf(db: Database, episodeId: string): Listen | null {
  const { show_id: showId, title } = episodeRow(db, episodeId);
  const { block, about } = subjectOf(db, { showId, episodeId });
  if (!block) return null;
  const stretches = stretchesOf(db, episodeId, MAX_SECONDS);
  const segments = stretches
    .flatMap((stretch) => segmentsOf(block, stretch))
    .filter(({ timeSplit }) => timeSplit !== -1 || hasShares(block.recipients ?? []));
  const ms = sum(segments.map((segment) => segment.ms));
  const msat = Math.floor((ms * rateOf(db, showId)) / 60_000) * 1000;
  if (msat === 0) return null;
  const offer = { episodeId, title, showTitle: about.showTitle, seconds: ms / 1000, msat };
  return { offer, about, block, segments, rows: stretches.map(({ row }) => row) };
}

export function listOffers(db: Database): Offer[] {
  return episodesWithStretches(db).flatMap((episodeId) => listenOf(db, episodeId)?.offer ?? []);
}

/** Each time split counts for as long as it played. */
export async function splitListen(
  splitter: Splitter,
  { offer, block, segments }: Listen,
  signal: AbortSignal,
): Promise<Split> {
  const joined = new Map<number, Segment>();
  for (const segment of segments) {
    const ms = segment.ms + (joined.get(segment.timeSplit)?.ms ?? 0);
    joined.set(segment.timeSplit, { ...segment, ms });
  }
  const parts = [...joined.values()];
  const weights = parts.map(({ ms }) => BigInt(ms));
  const amounts = apportion(offer.msat, weights);
  const splits = await Promise.all(
    parts.map(({ seconds }, at) =>
      splitter.split({ block, seconds, msat: amounts[at] ?? 0 }, signal),
    ),
  );
  const shares = new Map<string, Share>();
  for (const share of splits.flatMap((split) => split.shares)) {
    const payee = payeeOf(share);
    shares.set(payee, { ...share, msat: share.msat + (shares.get(payee)?.msat ?? 0) });
  }
  return {
    shares: [...shares.values()],
    warnings: [...new Set(splits.flatMap(({ warnings }) => warnings))],
  };
}
