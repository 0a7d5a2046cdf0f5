import type { ValidInputOf } from '#shared/contract/index.ts';
import { countsEpisodes } from '#shared/devices/rules.ts';
import { NO_UPKEEP, type UpkeepRules } from '#shared/upkeep-rules.ts';
import { sizeOnDisk } from '../../features/local-files/files.ts';
import { isInside } from '../../platform/files/paths.ts';
import { flatMapInSlices } from '../../platform/jobs/in-slices.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceRows, rulesOf } from '../../store/devices/devices.ts';
import * as upkeepStore from '../../store/downloads/upkeep.ts';
import { absolutePath } from '../../store/files.ts';
import { ownRulesOfSubscribed } from '../../store/upkeep-rules.ts';
import { estimate, forecast } from '../device-sync/to-download.ts';
import { planUpkeep, type UpkeepItem, type UpkeepPlan } from './plan.ts';

export interface SurveyOptions {
  /** Whose new episodes count: nobody's, those of shows that ask for it, or everyone's. */
  fetching: 'none' | 'automatic' | 'all';
  showId?: string;
  graceMs?: number;
  draft?: ValidInputOf<'upkeep.plan'>['draft'];
}

const deletes = (rules: UpkeepRules): boolean =>
  rules.delete_played || (rules.keep ?? rules.show_budget_mb ?? rules.delete_after_days) !== null;

/** Applies the rules to the library and the disk as they are now. It changes nothing. */
export async function survey(
  services: Uses<'db' | 'config'>,
  options: SurveyOptions,
  sizes = new Map<string, number | null>(),
): Promise<UpkeepPlan> {
  const { db, config } = services;
  const { fetching, showId, graceMs = 0, draft } = options;
  const { diskBudgetMb = config.values.disk_budget_mb } = draft ?? {};
  const rulesByShow = allRules(services, draft);
  const all = [...rulesByShow.values()];
  const mayDelete = diskBudgetMb !== null || all.some(deletes);
  const mayFetch =
    fetching === 'all' || (fetching === 'automatic' && all.some((rules) => rules.auto_download));
  if (!mayDelete && !mayFetch) return { download: [], remove: [] };

  const folder = config.downloadFolder;
  const unseen = upkeepStore.candidatePaths(db).filter((stored) => !sizes.has(stored));
  if (unseen.length > 0) {
    await flatMapInSlices(unseen, async (stored) =>
      sizes.set(stored, await sizeOnDisk(absolutePath(folder, stored))),
    );
    // While the disk was answering, the user may have marked a favourite or changed a rule.
    return survey(services, options, folder === config.downloadFolder ? sizes : undefined);
  }
  const now = Date.now();
  const needed = mayDelete ? neededByDevices(services) : new Set();
  const rows = upkeepStore.candidates(db, mayFetch, now);
  const isAsked = (id: string): boolean => showId === undefined || id === showId;
  const items = rows.flatMap((row): UpkeepItem | [] => {
    const rules = rulesByShow.get(row.show_id) ?? NO_UPKEEP;
    const file = row.path === null ? null : absolutePath(folder, row.path);
    const size = sizes.get(row.path ?? '') ?? null;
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
      isDownloaded: size !== null,
      // If the size differs, the user has edited the file.
      isSpared: size !== null && (row.is_kept === 1 || needed.has(row.id) || size !== row.size),
      bytes: size ?? estimate(row).sizes[0] ?? 0,
      seconds: row.duration_seconds,
      playedAt: row.played_at,
      downloadedAt: row.downloaded_at,
    };
  });
  const { download, remove } = planUpkeep(items, { diskBudgetMb, now, graceMs });
  return { download, remove: remove.filter(({ item }) => isAsked(item.showId)) };
}

function allRules(
  { db, config }: Uses<'db' | 'config'>,
  draft: SurveyOptions['draft'],
): Map<string, UpkeepRules> {
  const defaults = draft && draft.showId === undefined ? draft.rules : config.values.upkeep;
  return new Map(
    ownRulesOfSubscribed(db).map(({ id, rules }) => [
      id,
      { ...NO_UPKEEP, ...defaults, ...(draft?.showId === id ? draft.rules : rules) },
    ]),
  );
}

/** Episodes that are pinned with their show, or that a device's rules select and it does not have yet. */
function neededByDevices(services: Uses<'db' | 'config'>): Set<string> {
  const { db } = services;
  return new Set(
    deviceRows(db).flatMap(({ id: device }) => {
      const rules = rulesOf(db, device);
      const expected =
        countsEpisodes(rules) || rules.playlistIds.length > 0
          ? forecast(services, device).expected
          : [];
      const awaited = expected.filter(({ present }) => !present).map(({ row }) => row.id);
      return [...awaited, ...upkeepStore.pinnedWithShow(db, device)];
    }),
  );
}
