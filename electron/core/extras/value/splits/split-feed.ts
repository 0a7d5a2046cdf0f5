import type { ValidInputOf } from '#shared/contract/index.ts';
import type { Split } from '#shared/contract/extras/value.ts';
import { AppError } from '#shared/errors.ts';
import { loadFeed } from '../../../features/feeds/fetch-feed.ts';
import type { Uses } from '../../../platform/services.ts';
import type { Splitter } from './splitter.ts';

export async function splitFeed(
  services: Uses<'db' | 'secrets' | 'workers' | 'http'>,
  splitter: Splitter,
  { source, sats, episode, seconds }: ValidInputOf<'value.split'>,
  signal: AbortSignal,
): Promise<Split> {
  const document = await loadFeed(services, source, signal);
  const terms = await services.workers.run('readFeedTerms', { document, episode }, signal);
  if (episode !== undefined && !terms.hasItem)
    throw new AppError('not-found', `The feed has no episode with the guid or title "${episode}".`);
  if (terms.block)
    return splitter.split({ block: terms.block, msat: sats * 1000, seconds }, signal);
  const advice = !terms.hasItem && terms.itemsHaveBlocks ? ' Some episodes do: name one.' : '';
  const subject = terms.hasItem ? 'episode' : 'show';
  throw new AppError('not-found', `The ${subject} has no Lightning value block.${advice}`);
}
