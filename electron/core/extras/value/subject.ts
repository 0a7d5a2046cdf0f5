import type { ValueTarget, ValueTerms } from '#shared/contract/extras/value.ts';
import { AppError } from '#shared/errors.ts';
import type { Database } from '../../platform/db/database.ts';
import { episodeRow, itemOf } from '../../store/episodes.ts';
import { channelOf, showRow } from '../../store/shows.ts';
import { blockOf, type Block } from './splits/blocks.ts';
import { walletRow } from './wallets/model.ts';

/** What a payment is for, as its recipient is told. */
export interface PaymentSubject {
  showTitle: string;
  feedGuid: string | null;
  episodeTitle: string | null;
  episodeGuid: string | null;
  seconds?: number;
  speed?: number;
}

export interface Subject {
  about: PaymentSubject;
  block: Block | undefined;
  /** The show's items without audio that can be paid. */
  posts: ValueTerms['posts'];
}

export function subjectOf(db: Database, { showId, episodeId, itemGuid }: ValueTarget): Subject {
  const show = showRow(db, showId);
  const channel = channelOf(db, show);
  const { posts = [] } = channel;
  const episode = episodeId === undefined ? undefined : episodeRow(db, episodeId);
  if (episode && episode.show_id !== showId)
    throw new AppError('invalid-input', 'That episode belongs to another show.');
  const item = episode
    ? itemOf(db, episode)
    : [...channel.liveItems, ...posts].find(({ guid }) => guid === itemGuid);
  return {
    block: blockOf(channel, item, walletRow(db)?.can_keysend === 1),
    posts: posts
      .filter((post) => blockOf(channel, post))
      .map(({ guid, title }) => ({ guid, title: title ?? guid })),
    about: {
      showTitle: show.title,
      feedGuid: channel.podcast.guid?.value ?? null,
      episodeTitle: episode?.title ?? item?.title ?? null,
      episodeGuid: item?.guid ?? null,
    },
  };
}
