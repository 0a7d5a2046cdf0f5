import type { Offer, Share, Split } from '#shared/contract/extras/value.ts';
import type { Database } from '../../platform/db/database.ts';
import { episodeRow } from '../../store/episodes.ts';
import { episodesWithStretches, rateOf, stretchesOf } from '../../store/player-stretches.ts';
import { piecesOf, type Block, type Piece } from './splits/blocks.ts';
import { payeeOf } from './splits/recipients.ts';
import { apportion, hasShares } from './splits/split.ts';
import type { Splitter } from './splits/splitter.ts';
import { subjectOf, type About } from './subject.ts';

/** A feed may claim any duration. */
const MAX_SECONDS = 24 * 3600;

export interface Listen {
  offer: Offer;
  about: About;
  block: Block;
  pieces: Piece[];
  rows: number[];
}

/** What was heard of an episode on players, priced in whole sats. Null if that comes to nothing. */
export function listenOf(db: Database, episodeId: string): Listen | null {
  const { show_id: showId, title } = episodeRow(db, episodeId);
  const { block, about } = subjectOf(db, { showId, episodeId });
  if (!block) return null;
  const stretches = stretchesOf(db, episodeId, MAX_SECONDS);
  const pieces = stretches
    .flatMap((stretch) => piecesOf(block, stretch))
    .filter(({ timeSplit }) => timeSplit !== -1 || hasShares(block.recipients ?? []));
  const ms = pieces.reduce((sum, piece) => sum + piece.ms, 0);
  const msat = Math.floor((ms * rateOf(db, showId)) / 60_000) * 1000;
  if (msat === 0) return null;
  const offer = { episodeId, title, showTitle: about.showTitle, seconds: ms / 1000, msat };
  return { offer, about, block, pieces, rows: stretches.map(({ row }) => row) };
}

export function listOffers(db: Database): Offer[] {
  return episodesWithStretches(db).flatMap((episodeId) => listenOf(db, episodeId)?.offer ?? []);
}

/** Each time split counts for as long as it played. */
export async function splitListen(
  splitter: Splitter,
  { offer, block, pieces }: Listen,
  signal: AbortSignal,
): Promise<Split> {
  const joined = new Map<number, Piece>();
  for (const piece of pieces)
    joined.set(piece.timeSplit, {
      ...piece,
      ms: piece.ms + (joined.get(piece.timeSplit)?.ms ?? 0),
    });
  const parts = [...joined.values()];
  const amounts = apportion(
    offer.msat,
    parts.map(({ ms }) => BigInt(ms)),
  );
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
