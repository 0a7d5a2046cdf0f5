import type { Split } from '#shared/contract/extras/value.ts';
import { toFailure } from '../../../platform/failure.ts';
import type { Uses } from '../../../platform/services.ts';
import { TtlCache } from '../ttl-cache.ts';
import { timeSplitAt, type Block, type TimeSplit } from './blocks.ts';
import { findRemote, type RemoteTerms } from './remote-items.ts';
import { hasShares, splitAmount, type RemoteShare } from './split.ts';

/** Splits an amount for a given time in an episode, and looks up remote items as needed. */
export class Splitter {
  readonly #services: Uses<'db' | 'config' | 'secrets' | 'workers' | 'http'>;
  readonly #remotes = new TtlCache<RemoteTerms>();

  constructor(services: Uses<'db' | 'config' | 'secrets' | 'workers' | 'http'>) {
    this.#services = services;
  }

  async split(
    { block, msat, seconds }: { block: Block; msat: number; seconds: number | undefined },
    signal: AbortSignal,
  ): Promise<Split> {
    const timeSplit =
      seconds === undefined ? undefined : block.timeSplits?.[timeSplitAt(block, seconds)];
    let remoteShare: RemoteShare | undefined;
    let problem: string | undefined;
    try {
      remoteShare = timeSplit && (await this.#remoteShareOf(timeSplit, signal));
      if (remoteShare && !hasShares(remoteShare.recipients)) problem = 'It names no recipient.';
    } catch (error) {
      signal.throwIfAborted();
      problem = toFailure(error).message;
    }
    const lead = "What plays at this moment cannot be paid, so the show's recipients get its part.";
    return {
      shares: splitAmount(msat, block.recipients ?? [], problem ? undefined : remoteShare),
      warnings: problem ? [`${lead} ${problem}`] : [],
    };
  }

  async #remoteShareOf(timeSplit: TimeSplit, signal: AbortSignal): Promise<RemoteShare> {
    const { remoteItem: item, remotePercentage = 100 } = timeSplit;
    if (!item) return { recipients: timeSplit.recipients ?? [], percentage: 100, remote: null };
    const { title, recipients } = await this.#remotes.get(JSON.stringify(item), () =>
      findRemote(this.#services, item, signal),
    );
    const remote = { feedGuid: item.feedGuid ?? null, itemGuid: item.itemGuid ?? null, title };
    return { recipients, percentage: remotePercentage, remote };
  }
}
