import type { GpodderAccount } from '#shared/contract/gpodder.ts';
import type { Database } from '../../platform/db/database.ts';
import type { EpisodeRow } from '../../store/episodes.ts';
import * as actionStore from '../../store/listening/gpodder-actions.ts';
import type { ChangeRow, RemotePosition } from '../../store/listening/gpodder-actions.ts';
import { isAtEnd, OVERRUN_SECONDS, UNKNOWN_SECONDS } from './lengths.ts';
import { matchEpisodes } from './match-episodes.ts';

/** Progress is a position in seconds, or this. */
const PLAYED = Infinity;

/** Returns how many episodes changed. What matches no episode yet stays in the inbox. */
export function applyInbox(db: Database, { service }: GpodderAccount): number {
  return db.transaction(() => {
    let changed = 0;
    const seen = new Set<string>();
    for (const { remote, episode } of matchEpisodes(db, actionStore.inbox(db))) {
      actionStore.removeFromInbox(db, remote);
      const change = actionStore.changeOf(db, episode.id);
      if (seen.has(episode.id) || remote.at < (change?.remote_at ?? '')) continue;
      seen.add(episode.id);

      const ours = episode.played_at === null ? (episode.position_seconds ?? 0) : PLAYED;
      const theirs = isFinished(episode, remote) ? PLAYED : remote.position;
      const differs = Math.floor(ours) !== Math.floor(theirs);
      const wins = !change || remoteWins(change, remote, differs && theirs > ours);
      if (wins) actionStore.applyPosition(db, episode.id, remote, theirs === PLAYED);
      if (wins && differs) changed += 1;

      // The server's last word on the episode is wrong if it is our own outdated action, which the
      // phone has taken by now, or if Nextcloud has put an older upload in the place of ours.
      const isServerWrong = wins
        ? (change?.sent_at ?? '') > remote.at
        : service === 'nextcloud' && remote.at !== change.remote_at;
      const resend = differs && isServerWrong;
      actionStore.noteRemote(db, episode.id, { at: remote.at, total: lengthIn(remote), resend });
    }
    return changed;
  });
}

/** The later listening wins. Where the times cannot tell which that is, the further one does. */
function remoteWins(change: ChangeRow, remote: RemotePosition, isFurther: boolean): boolean {
  const { at } = remote;
  const isUnsent = change.unsent > 0;
  const sentAt = change.sent_at ?? '';
  if (at === change.remote_at)
    return isFurther && !isUnsent && change.changed_at <= at && sentAt < at;
  if (isUnsent) return at > change.changed_at && (isFurther || !isBacklog(remote));
  if (at === sentAt) return isFurther;
  // Comparing with the time that was sent also holds if this computer's clock is ahead.
  return at > change.changed_at || (sentAt > (change.remote_at ?? '') && at > sentAt);
}

/** AntennaPod and Podferry date earlier listening by its upload, and send it as a play of no length. */
const isBacklog = ({ started, position, total }: RemotePosition): boolean =>
  started !== null && started === (position > 0 ? position : total);

const lengthIn = ({ total }: RemotePosition): number | null =>
  total === UNKNOWN_SECONDS ? null : total || null;

/** The other app's copy may have other adverts, so its total counts, unless it played far past that. */
function isFinished(episode: EpisodeRow, remote: RemotePosition): boolean {
  const { position, total } = remote;
  // That includes AntennaPod's 0 of 0, for a length that it does not know.
  if (position === total) return true;
  const isOverrun = episode.is_measured && position > (total ?? 0) + OVERRUN_SECONDS;
  const isUnsure = total === UNKNOWN_SECONDS && !episode.is_measured;
  return (
    !isUnsure && isAtEnd(position, (!isOverrun && lengthIn(remote)) || episode.duration_seconds)
  );
}
