import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { deviceRulesSchema, type DeviceRules } from '#shared/devices/rules.ts';
import { isChange } from '#shared/devices/sync-summary.ts';

export interface SetUpChoices {
  label: string;
  /** Empty for no profile. */
  profile: string;
  /** Null for all shows, future ones too. */
  showIds: string[] | null;
  perShow: number;
  budgetHours: number | null;
  autoSync: boolean;
  ejects: boolean;
  /** Counts only for a kind of player that may have no screen. */
  announces: boolean;
}

/** Short, plain, numbered MP3 files, which any player takes. */
export const FALLBACK_PROFILE = 'Generic';
/** A week or two of listening, and a little over 1 GB to download. */
const DEFAULT_HOURS = 20;
/** 320 kbit/s. */
const MAX_BYTES_PER_HOUR = 40_000 * 3600;
/** Leaves room for covers, playlists and sizes that feeds understate. */
const USABLE_SHARE = 0.9;

const DEFAULT_RULES = JSON.stringify(deviceRulesSchema.parse({}));

/** Whether it was never synced, and nothing says yet what goes on it. `known` does not tell, since a folder is known once added. */
export function canSetUp(device: Device): boolean {
  return (
    device.connected &&
    !isUnreadable(device) &&
    device.lastSyncedAt === null &&
    !device.autoSync &&
    device.pinnedEpisodeCount + device.pinnedShows.length === 0 &&
    JSON.stringify(device.rules) === DEFAULT_RULES
  );
}

function episodesForEach(showCount: number): number {
  if (showCount <= 4) return 5;
  if (showCount <= 12) return 3;
  return showCount <= 25 ? 2 : 1;
}

/** Fills in what the user has not changed. The number of episodes follows the number of chosen shows. */
export function withDefaults(
  changed: Partial<SetUpChoices>,
  device: Pick<Device, 'label' | 'profile' | 'suggestedProfile'>,
  showCount: number,
): SetUpChoices {
  return {
    label: device.label,
    profile: device.profile ?? device.suggestedProfile ?? FALLBACK_PROFILE,
    showIds: null,
    perShow: episodesForEach(changed.showIds?.length ?? showCount),
    budgetHours: DEFAULT_HOURS,
    autoSync: true,
    ejects: false,
    announces: false,
    ...changed,
  };
}

export function rulesOfChoices(
  { showIds, perShow, budgetHours, autoSync, ejects }: SetUpChoices,
  { freeBytes }: Pick<Device, 'freeBytes'>,
): DeviceRules {
  // Only a budget keeps a small player from causing downloads that it has no room for.
  const room = Math.max(1, Math.floor((freeBytes ?? Infinity) * USABLE_SHARE));
  const isSmall = room < (budgetHours ?? Infinity) * MAX_BYTES_PER_HOUR;
  const step = 10 ** Math.max(0, String(room).length - 2);
  return deviceRulesSchema.parse({
    showIds: showIds ?? [],
    perShow,
    budgetHours,
    budgetBytes: isSmall ? room - (room % step) : null,
    skipTrailers: true,
    ejectAfterAutoSync: autoSync && ejects,
  });
}

/** The set-up syncs unasked only where that adds files, and leaves the rest as it is. */
export function needsReview({
  actions,
  adoptable,
  lostEpisodes,
}: Pick<SyncPlan, 'actions' | 'adoptable' | 'lostEpisodes'>): boolean {
  return (
    adoptable + lostEpisodes > 0 ||
    actions.some((action) => isChange(action) && action.kind !== 'add')
  );
}
