import { z } from 'zod';
import type { ErrorCode } from '../errors.ts';
import { filePath, id, ids, takes, takesEither } from './channel.ts';
import type { DownloadReport } from './downloads.ts';

export type ActionKind = 'add' | 'rename' | 'update' | 'remove' | 'keep' | 'skip' | 'foreign';

/** Row reasons that the window recognises by their text. */
export const NOT_DOWNLOADED = 'not downloaded yet';
export const ON_REQUEST = 'removed on request';

export interface SyncAction {
  /** Identifies the row, and stays the same from one plan to the next. */
  key: string;
  kind: ActionKind;
  /** From the device's root, with `/`. */
  path: string;
  /** The present path, where a rename or an update changes it. */
  from: string | null;
  episodeId: string | null;
  reason: string;
  sizeBytes: number | null;
}

export interface SyncPlan {
  /** Pass it to `sync.apply` to run this very plan and no other. */
  digest: string;
  profile: string | null;
  /** Sorted by path. An unticked row is a `skip`. */
  actions: SyncAction[];
  warnings: string[];
  /** What else the sync will do, such as taking over played marks or putting folders in order. */
  notes: string[];
  /** The number of missing episodes, if all are missing from the device and `lost` was not given. */
  lostEpisodes: number;
  /** Whether `removeForeign` and `adopt` would change anything. */
  removableForeign: number;
  adoptable: number;
  /** The number of files that `acceptNames` would rename. Absent if there are none. */
  betterNames?: number;
  /** What skips leave out of the episodes that are copied. Absent if that is nothing. */
  cuts?: { episodes: number; seconds: number };
  space: {
    totalBytes: number;
    freeBytes: number;
    podcastBytes: number;
    /** The net change: what is copied, less what is replaced or removed. Negative if space is freed. */
    addedBytes: number;
    /** The part of what is removed that is not ours. */
    removedForeignBytes: number;
  } | null;
}

export interface SyncReport extends Pick<SyncPlan, 'betterNames' | 'cuts'> {
  /** What happened. An action that failed or was not reached is a `skip`. */
  actions: SyncAction[];
  warnings: string[];
  errors: { path: string | null; code: ErrorCode; message: string }[];
  cancelled: boolean;
}

/** A past sync. Its actions hold only the changes and the skips. */
export interface SyncRecord extends SyncReport {
  startedAt: string;
  endedAt: string;
}

const request = {
  device: z.union([z.object({ id }), z.object({ path: filePath })]),
  /** Overrides the device's profile; a sync makes the device remember it. */
  profile: z.string().optional(),
  removeForeign: z.boolean().default(false),
  /** Takes over the files that another library or app put there, where they are episodes of this one. */
  adopt: z.boolean().default(false),
  /** Renames the files whose names sort in the wrong order, which loses a player's bookmarks. */
  acceptNames: z.boolean().default(false),
  /** What it means that a device has lost every episode. Unanswered, they are copied again. */
  lost: z.enum(['played', 'restore']).optional(),
  /** Reads each copy back, even if the device's rules do not ask for it. */
  verify: z.boolean().default(false),
  /** Keys of the rows to leave undone. */
  unticked: z.array(z.string()).default([]),
};

export const syncChannels = {
  /** A job of kind `download`, for what a device's pins and rules ask for and the library lacks. */
  'sync.prepare': takesEither({ deviceId: id }, { path: filePath }).returns<DownloadReport>(),
  /** Newest first. */
  'sync.history': takes({ deviceId: id }).returns<SyncRecord[]>(),
  /** Writes nothing. */
  'sync.plan': takes(request).returns<SyncPlan>(),
  /** A job of kind `sync`. With a digest, it fails with `plan-changed` if the plan now differs. */
  'sync.apply': takes({ ...request, digest: z.string().optional() }).returns<SyncReport>(),
};

export interface SyncEvents {
  /** `done` lists the rows finished since the previous event; `current` is being copied. */
  'sync.progress': {
    deviceId: string;
    done: string[];
    current: { key: string; fraction: number } | null;
  };
  /** Also for syncs that the tray or auto-sync started. */
  'sync.finished': { deviceId: string; report: SyncReport };
}

export const awaitedChannels = {
  /**
   * A job of kind `download`, for the episodes that a plan is waiting for. Unlike `sync.prepare`,
   * a plan knows what has been heard on the player since the last sync.
   */
  'sync.fetchAwaited': takes({ deviceId: id, episodeIds: ids }).returns<DownloadReport>(),
};
