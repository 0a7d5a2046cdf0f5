import { rulesForShow, type DeviceRules } from '#shared/devices/rules.ts';
import type { Database } from '../../platform/db/database.ts';
import {
  candidates,
  dueEpisodes,
  episodesOfType,
  showsInScope,
  type CandidateRow,
} from '../../store/devices/candidates.ts';
import { playlistEpisodeIds } from '../../store/playlist-entries.ts';
import { playlistNames } from '../../store/playlists.ts';

export interface ChosenEpisode {
  row: CandidateRow;
  reason: string;
  pinned: boolean;
  /** Names the show, where its episodes make sense only in order. */
  chain: string | null;
}

export interface Choice {
  /** The most wanted first. */
  chosen: ChosenEpisode[];
  /** Why each of the other episodes that are downloaded or on the device is left out. */
  unwanted: Map<string, string>;
}

export interface ChoiceRequest {
  deviceId: string;
  rules: DeviceRules;
  onDevice: ReadonlySet<string>;
  /** What the player says that the library does not know yet. */
  heard?: ReadonlyMap<string, Heard>;
  /** Chooses as if every download that the rules ask for had succeeded. */
  assumesDownloads?: boolean;
}

/** Why an episode counts as heard: the player played it, it was deleted there, or it has been there long enough. */
export type Heard = 'played' | 'deleted' | 'aged';

export const HEARD_REASONS: Record<Heard, string> = {
  played: 'played on the player',
  deleted: 'deleted on the player',
  aged: 'on the device long enough to count as heard',
};

const SKIPPED_TYPES = [
  { rule: 'skipTrailers', type: 'trailer', reason: 'a trailer' },
  { rule: 'skipBonus', type: 'bonus', reason: 'a bonus episode' },
] as const;

/** Applies a device's rules and pins to the library. Budgets and space come afterwards. */
export function chooseForDevice(db: Database, request: ChoiceRequest): Choice {
  const { deviceId, rules, onDevice, heard = new Map<string, never>() } = request;
  const namesSources = rules.showIds.length + rules.tags.length + rules.playlistIds.length > 0;
  const shows = new Map(
    showsInScope(db, namesSources ? rules : null).map((show) => [show.id, show]),
  );
  const listed = listedEpisodes(db, rules);
  const skipped = SKIPPED_TYPES.filter(({ rule }) => rules[rule]);
  const query = {
    heard: [...heard.keys()],
    onDevice: [...onDevice],
    skippedTypes: skipped.map(({ type }) => type),
  };
  const rulesFor = (id: string): Pick<DeviceRules, 'perShow' | 'pick'> =>
    rulesForShow(rules, { id, serial: shows.get(id)?.is_serial === 1 });
  const due = new Set(
    [...shows.keys()].flatMap((id) => {
      const { perShow, pick } = rulesFor(id);
      // Without such rules a device gets what is downloaded, and asks for nothing more.
      if (!namesSources && (perShow ?? rules.perShow) === null) return [];
      return dueEpisodes(db, id, { ...query, limit: perShow, oldestFirst: pick === 'oldest' });
    }),
  );
  const rows = candidates(db, deviceId, [...onDevice, ...listed.keys(), ...due]);
  const ids = rows.map(({ id }) => id);
  const skippedAs = new Map(
    skipped.flatMap(({ type, reason }) => episodesOfType(db, ids, type).map((id) => [id, reason])),
  );

  const unwanted = new Map<string, string>();
  const pinned: ChosenEpisode[] = [];
  const fromPlaylists: ChosenEpisode[] = [];
  const byShow = new Map<string, CandidateRow[]>();
  for (const row of rows) {
    const news = heard.get(row.id);
    const playlist = listed.get(row.id);
    const leaveOut = (reason: string): void => void unwanted.set(row.id, reason);
    const take = (into: ChosenEpisode[], reason: string): void =>
      void into.push({ row, reason, pinned: into === pinned, chain: null });
    const isHeld = onDevice.has(row.id);
    // A show can be unsubscribed from another computer, where nobody sees that this is the last copy.
    const isLastPinnedCopy = row.pinned && isHeld && row.path === null;
    if (!row.subscribed && !isLastPinnedCopy) leaveOut('unsubscribed');
    else if (news === 'deleted') leaveOut(HEARD_REASONS.deleted);
    // A dropped file cannot be downloaded, so no sync waits for it.
    else if (!isHeld && (row.path ?? row.enclosure_url) === null) leaveOut('download deleted');
    else if (row.kept) take(pinned, 'pinned');
    else if (row.pinned && !news) take(pinned, 'sent to the device');
    // A download that the automatic clean-up deleted stays on a player that has it, and is not fetched for others.
    else if (row.tidied_at !== null && !isHeld) leaveOut('download deleted');
    else if (playlist && row.deleted_at === null && !(news && playlist.id === 'queue'))
      take(fromPlaylists, `in ${playlist.name}`);
    else if (news) leaveOut(HEARD_REASONS[news]);
    else if (row.show_pinned && (row.deleted_at === null || isHeld))
      take(pinned, 'its show is pinned');
    else if (row.played_at !== null) leaveOut(`played on ${shortDate(row.played_at)}`);
    else if (row.deleted_at !== null) leaveOut('download deleted');
    else if (row.show_url === null) leaveOut('no longer pinned');
    else if (!shows.has(row.show_id)) leaveOut("not in this device's rules");
    else if (skippedAs.has(row.id)) leaveOut(skippedAs.get(row.id) ?? '');
    else if (!byShow.get(row.show_id)?.push(row)) byShow.set(row.show_id, [row]);
  }

  const ranked = [...byShow].flatMap(([showId, episodes]) => {
    const { perShow, pick } = rulesFor(showId);
    const inOrder = pick === 'oldest';
    const preferred = inOrder ? episodes : episodes.toReversed();
    // An episode that is not downloaded yet pushes no other off the device.
    const available = new Set(
      preferred
        .filter((row) => request.assumesDownloads || row.path !== null || onDevice.has(row.id))
        .slice(0, perShow ?? Infinity),
    );
    const window = `${pick} ${perShow ?? ''} unplayed`;
    return preferred.flatMap((row, rank) => {
      if (perShow === null || due.has(row.id) || (onDevice.has(row.id) && available.has(row))) {
        const reason = perShow === null ? 'new, unplayed' : `among the ${window}`;
        return { row, reason, pinned: false, chain: inOrder ? row.show_id : null, rank };
      }
      unwanted.set(row.id, `not among the ${window}`);
      return [];
    });
  });
  const place = ({ row }: ChosenEpisode): number => listed.get(row.id)?.place ?? 0;
  // Each show has its turn, so that one of them cannot use up a budget.
  const inTurns = ranked.sort(
    (a, b) => a.rank - b.rank || (b.row.published_at ?? '').localeCompare(a.row.published_at ?? ''),
  );
  return {
    chosen: [...pinned, ...fromPlaylists.sort((a, b) => place(a) - place(b)), ...inTurns],
    unwanted,
  };
}

function listedEpisodes(
  db: Database,
  rules: DeviceRules,
): Map<string, { id: string; name: string; place: number }> {
  const listed = new Map<string, { id: string; name: string; place: number }>();
  for (const playlist of playlistNames(db).filter(({ id }) => rules.playlistIds.includes(id))) {
    for (const id of playlistEpisodeIds(db, playlist.id))
      if (!listed.has(id)) listed.set(id, { ...playlist, place: listed.size });
  }
  return listed;
}

let dayAndMonth: Intl.DateTimeFormat | undefined;

function shortDate(time: string): string {
  dayAndMonth ??= new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
  return dayAndMonth.format(new Date(time));
}
