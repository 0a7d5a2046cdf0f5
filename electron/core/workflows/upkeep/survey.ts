import { statSync } from 'node:fs';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { NO_UPKEEP, type RuleChanges, type UpkeepRules } from '#shared/upkeep-rules.ts';
import type { Database } from '../../platform/db/database.ts';
import { isInside } from '../../platform/files/paths.ts';
import type { Services } from '../../platform/services.ts';
import { rulesOf } from '../../store/devices.ts';
import { NEWEST_FIRST } from '../../store/episode-query.ts';
import { absolutePath } from '../../store/files.ts';
import { SHOW_PINNED } from '../../store/pins.ts';
import type { CandidateRow } from '../device-sync/choose.ts';
import { estimate, expectedOn } from '../device-sync/to-download.ts';
import { planUpkeep, type Item, type Plan } from './plan.ts';

const HOUR_MS = 3_600_000;
const RETRY_AFTER_MS = 6 * HOUR_MS;
const LISTENING_LASTS_MS = 24 * HOUR_MS;

export interface Question {
  /** Whose new episodes count: nobody's, those of shows that ask for it, or everyone's. */
  fetching: 'none' | 'automatic' | 'all';
  showId?: string;
  graceMs?: number;
  draft?: ValidInputOf<'upkeep.plan'>['draft'];
}

type Row = CandidateRow & { downloaded_at: string | null; is_kept: number; may_start: number };

/** A file of an episode that has left its feed, or whose feed has ended, cannot be had again. */
const IS_KEPT = `e.favourite OR e.listing = 'gone' OR s.ended OR e.enclosure_url IS NULL
  OR e.id IN (SELECT episode_id FROM episode_pins)
  OR e.id IN (SELECT episode_id FROM playlist_episodes WHERE playlist_id = 'queue')
  OR (e.played_at IS NULL AND e.position_seconds > 0 AND e.position_at > @listeningSince)`;

const IS_NEW = `e.is_new AND e.played_at IS NULL AND e.deleted_at IS NULL AND e.tidied_at IS NULL
  AND e.enclosure_url NOT NULL`;

const MAY_START = `NOT s.paused AND e.listing != 'gone' AND u.declined IS NOT 1 AND d.state IS NOT 'paused'
  AND (d.state IS NOT 'failed' OR coalesce(u.tried_at, '') < @retryBefore)`;

const SELECT_ROWS = `
  SELECT e.*, s.title AS show_title, f.path, f.size, u.downloaded_at,
    ${IS_KEPT} AS is_kept, ${MAY_START} AS may_start
  FROM episodes e JOIN shows s ON s.id = e.show_id LEFT JOIN files f ON f.episode_id = e.id
  LEFT JOIN episode_upkeep u ON u.episode_id = e.id LEFT JOIN downloads d ON d.episode_id = e.id
  WHERE s.subscribed AND s.url NOT NULL AND (f.path NOT NULL OR (@fetching AND ${IS_NEW}))
  ORDER BY ${NEWEST_FIRST}`;

const deletes = (rules: UpkeepRules): boolean =>
  rules.delete_played || (rules.keep ?? rules.show_budget_mb ?? rules.delete_after_days) !== null;

/** Applies the rules to the library and the disk as they are now. It changes nothing. */
export function survey(services: Services, question: Question): Plan {
  const { db, config } = services;
  const { fetching, showId, graceMs = 0, draft } = question;
  const { diskBudgetMb = config.values.disk_budget_mb } = draft ?? {};
  const rulesByShow = allRules(services, draft);
  const all = [...rulesByShow.values()];
  const mayDelete = diskBudgetMb !== null || all.some(deletes);
  const mayFetch =
    fetching === 'all' || (fetching === 'automatic' && all.some((rules) => rules.auto_download));
  if (!mayDelete && !mayFetch) return { download: [], remove: [] };

  const now = Date.now();
  const folder = config.downloadFolder;
  const claimed = mayDelete ? claimedByDevices(db) : new Set();
  const rows = db.all<Row>(SELECT_ROWS, {
    fetching: Number(mayFetch),
    listeningSince: new Date(now - LISTENING_LASTS_MS).toISOString(),
    retryBefore: new Date(now - RETRY_AFTER_MS).toISOString(),
  });
  const isAsked = (id: string): boolean => showId === undefined || id === showId;
  const items = rows.flatMap((row): Item | [] => {
    const rules = rulesByShow.get(row.show_id) ?? NO_UPKEEP;
    const file = row.path === null ? null : absolutePath(folder, row.path);
    const size = file === null ? null : sizeOnDisk(file);
    if (file !== null && size !== null) {
      if (!isInside(file, folder)) return [];
    } else if (fetching === 'all') {
      if (!isAsked(row.show_id) || !row.is_new || row.played_at !== null) return [];
    } else if (file !== null || !rules.auto_download || !row.may_start) return [];
    return {
      id: row.id,
      showId: row.show_id,
      title: row.title,
      podcastTitle: row.show_title,
      rules,
      isHeld: size !== null,
      // A file of another size is the user's own work.
      isSpared: size !== null && (row.is_kept === 1 || claimed.has(row.id) || size !== row.size),
      bytes: size ?? estimate(row).sizes[0] ?? 0,
      seconds: row.duration_seconds,
      playedAt: row.played_at,
      downloadedAt: row.downloaded_at,
    };
  });
  const { download, remove } = planUpkeep(items, { diskBudgetMb, now, graceMs });
  return { download, remove: remove.filter(({ item }) => isAsked(item.showId)) };
}

function allRules({ db, config }: Services, draft: Question['draft']): Map<string, UpkeepRules> {
  const defaults = draft && draft.showId === undefined ? draft.rules : config.values.upkeep;
  const shows = db.all<{ id: string; upkeep: string }>(
    'SELECT id, upkeep FROM shows WHERE subscribed',
  );
  return new Map(
    shows.map(({ id, upkeep }) => {
      const own = draft?.showId === id ? draft.rules : (JSON.parse(upkeep) as RuleChanges);
      return [id, { ...NO_UPKEEP, ...defaults, ...own }];
    }),
  );
}

/** Pinned with their show, or asked for by a number or a playlist and not yet delivered. */
function claimedByDevices(db: Database): Set<string> {
  return new Set(
    db.column<string>('SELECT id FROM devices').flatMap((device) => {
      const { perShow, playlistIds } = rulesOf(db, device);
      const expected = perShow !== null || playlistIds.length > 0 ? expectedOn(db, device) : [];
      const awaited = expected.filter(({ present }) => !present).map(({ row }) => row.id);
      return [...awaited, ...db.column<string>(SHOW_PINNED, { device })];
    }),
  );
}

function sizeOnDisk(file: string): number | null {
  try {
    const stats = statSync(file);
    return stats.isFile() ? stats.size : null;
  } catch {
    return null;
  }
}
