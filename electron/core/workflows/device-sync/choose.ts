import type { DeviceRules } from '#shared/devices/rules.ts';
import type { Database } from '../../platform/db/database.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { FACTS_COLUMNS, FACTS_TABLES, type FactsRow } from '../../store/episode-facts.ts';
import { EPISODE_PINNED, IN_PINNED_SHOW, SHOW_PINNED } from '../../store/pins.ts';
import { playlistEpisodeIds } from '../../store/playlist-entries.ts';
import { playlistNames } from '../../store/playlists.ts';

export interface CandidateRow extends FactsRow, FileState {
  show_url: string | null;
  is_serial: number;
  subscribed: number;
  pinned: number;
  show_pinned: number;
}

export interface ChosenEpisode {
  row: CandidateRow;
  reason: string;
  pinned: boolean;
  /** Names the show, where its episodes make sense only in order. */
  chain: string | null;
}

export interface Choice {
  /** Those with the best claim to the room come first. */
  chosen: ChosenEpisode[];
  /** Why each of the other episodes that are downloaded or on the device is left out. */
  unwanted: Map<string, string>;
}

export interface ChoiceRequest {
  deviceId: string;
  rules: DeviceRules;
  onDevice: ReadonlySet<string>;
  /** What the player says that the library does not know yet. */
  heard?: ReadonlyMap<string, 'played' | 'deleted'>;
}

const selectCandidates = `
  SELECT ${FACTS_COLUMNS}, s.url AS show_url, s.subscribed, s.is_serial,
    f.size, f.modified_ms AS modifiedMs, f.hash, f.marks,
    e.id IN (${EPISODE_PINNED}) AS pinned, e.id IN (${IN_PINNED_SHOW}) AS show_pinned
  FROM ${FACTS_TABLES}
  WHERE e.id IN (
    SELECT episode_id FROM files UNION ${EPISODE_PINNED} UNION ${SHOW_PINNED}
    UNION SELECT value FROM json_each(@others)
  )
  ORDER BY e.published_at, e.position, e.row`;

/** Applies a device's rules and pins to the library. Budgets and space come afterwards. */
export function chooseForDevice(db: Database, request: ChoiceRequest): Choice {
  const { deviceId, rules, onDevice, heard = new Map<string, never>() } = request;
  const shows = showsInScope(db, rules);
  const listed = listedEpisodes(db, rules);
  const due = new Set(
    [...shows.values()].flatMap((show) =>
      dueEpisodes(db, rules, show, [...heard.keys()], onDevice),
    ),
  );
  const others = JSON.stringify([...onDevice, ...listed.keys(), ...due]);
  const rows = db.all<CandidateRow>(selectCandidates, { device: deviceId, others });

  const unwanted = new Map<string, string>();
  const pinned: ChosenEpisode[] = [];
  const fromPlaylists: ChosenEpisode[] = [];
  const byShow = new Map<string, CandidateRow[]>();
  for (const row of rows) {
    const news = heard.get(row.id);
    const playlist = listed.get(row.id);
    const why = (reason: string): void => void unwanted.set(row.id, reason);
    const take = (into: ChosenEpisode[], reason: string): void =>
      void into.push({ row, reason, pinned: into === pinned, chain: null });
    const isHeld = onDevice.has(row.id);
    // A show can be unsubscribed from another computer, where nobody sees that this is the last copy.
    const isLastPinnedCopy = row.pinned && isHeld && row.path === null;
    if (!row.subscribed && !isLastPinnedCopy) why('unsubscribed');
    else if (news === 'deleted') why('deleted on the player');
    // A dropped file cannot be downloaded, so no sync waits for it.
    else if (!isHeld && (row.path ?? row.enclosure_url) === null) why('download deleted');
    else if (row.pinned) take(pinned, 'pinned');
    // What upkeep deleted stays on a player that has it, and is fetched for no other.
    else if (row.tidied_at !== null && !isHeld) why('download deleted');
    else if (playlist && row.deleted_at === null && !(news && playlist.id === 'queue'))
      take(fromPlaylists, `in ${playlist.name}`);
    else if (news) why('played on the player');
    else if (row.show_pinned && (row.deleted_at === null || isHeld))
      take(pinned, 'its show is pinned');
    else if (row.played_at !== null) why(`played on ${shortDate(row.played_at)}`);
    else if (row.deleted_at !== null) why('download deleted');
    else if (row.show_url === null) why('no longer pinned');
    else if (!shows.has(row.show_id)) why("not in this device's rules");
    else if (!byShow.get(row.show_id)?.push(row)) byShow.set(row.show_id, [row]);
  }

  const ranked = [...byShow.values()].flatMap((episodes) => {
    const inOrder = goesForward(rules, episodes[0] as CandidateRow);
    const preferred = inOrder ? episodes : episodes.toReversed();
    // An episode that has yet to be downloaded takes the place of none that is on the device.
    const atHand = new Set(
      preferred
        .filter((row) => row.path !== null || onDevice.has(row.id))
        .slice(0, rules.perShow ?? Infinity),
    );
    const window = `${inOrder ? 'oldest' : 'newest'} ${rules.perShow ?? ''} unplayed`;
    return preferred.flatMap((row, rank) => {
      if (rules.perShow === null || due.has(row.id) || (onDevice.has(row.id) && atHand.has(row))) {
        const reason = rules.perShow === null ? 'new, unplayed' : `among the ${window}`;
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

type ShowInScope = Pick<CandidateRow, 'id' | 'is_serial'>;

const namesSources = ({ showIds, tags, playlistIds }: DeviceRules): boolean =>
  showIds.length + tags.length + playlistIds.length > 0;

function goesForward(rules: DeviceRules, { is_serial }: ShowInScope): boolean {
  return rules.pick === 'oldest' || (rules.serialsInOrder && is_serial === 1);
}

function showsInScope(db: Database, rules: DeviceRules): Map<string, ShowInScope> {
  const shows = db.all<ShowInScope>(
    `SELECT id, is_serial FROM shows WHERE subscribed AND url NOT NULL AND (
       @all OR id IN (SELECT value FROM json_each(@shows))
       OR id IN (SELECT show_id FROM show_tags WHERE tag IN (SELECT value FROM json_each(@tags))))`,
    {
      all: Number(!namesSources(rules)),
      shows: JSON.stringify(rules.showIds),
      tags: JSON.stringify(rules.tags),
    },
  );
  return new Map(shows.map((show) => [show.id, show]));
}

/** What the rules ask for of a show, downloaded or not. Only a number reaches into its back catalogue. */
function dueEpisodes(
  db: Database,
  rules: DeviceRules,
  show: ShowInScope,
  heard: readonly string[],
  onDevice: ReadonlySet<string>,
): string[] {
  if (rules.perShow === null && !namesSources(rules)) return [];
  const direction = goesForward(rules, show) ? 'ASC' : 'DESC';
  return db.column(
    `SELECT id FROM episodes WHERE show_id = @show AND played_at IS NULL AND deleted_at IS NULL
       AND (@most > 0 OR is_new) AND id NOT IN (SELECT value FROM json_each(@heard))
       AND (tidied_at IS NULL OR id IN (SELECT value FROM json_each(@held)))
       AND (listing != 'gone' OR id IN (SELECT episode_id FROM files))
     ORDER BY published_at ${direction}, position ${direction} LIMIT @most`,
    {
      show: show.id,
      most: rules.perShow ?? -1,
      heard: JSON.stringify(heard),
      held: JSON.stringify([...onDevice]),
    },
  );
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
