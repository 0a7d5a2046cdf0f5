import { z } from 'zod';
import type { OrderMethod } from '../devices/order-method.ts';
import { deviceRulesSchema, type DeviceRules } from '../devices/rules.ts';
import { filePath, id, ids, takes } from './channel.ts';
import type { Episode } from './library.ts';
import type { Undoable } from './playlists.ts';

export interface DeviceProblem {
  code: 'no-permission' | 'not-responding' | 'read-error' | 'blocked-folder' | 'damaged-identity';
  cause: string;
  cure: string;
}

export interface Device {
  id: string;
  label: string;
  /** Where it is now, or was last seen. */
  path: string;
  kind: 'volume' | 'folder';
  connected: boolean;
  /** False for a stick that the user has done nothing with yet. */
  known: boolean;
  totalBytes: number | null;
  freeBytes: number | null;
  /** The profile that a sync would use, and why. */
  profile: string | null;
  profileSource: 'remembered' | 'matched' | 'active' | null;
  /** Where no profile applies, the one that its label or a marker file points to. */
  suggestedProfile: string | null;
  rules: DeviceRules;
  autoSync: boolean;
  lastSyncedAt: string | null;
  pinnedShows: { id: string; title: string }[];
  pinnedEpisodeCount: number;
  /** Plugged in with unplayed episodes, and nothing tells the library which of them were heard. */
  asksWhatWasHeard: boolean;
  /** What is wrong with a connected device. */
  problem: DeviceProblem | null;
  /** Why the last auto-sync stopped short. Cleared by the next sync. */
  attention: string | null;
}

/** A damaged identity file does not stop a sync, which writes it again. */
export function isUnreadable({ problem }: Pick<Device, 'problem'>): boolean {
  return Boolean(problem) && problem?.code !== 'damaged-identity';
}

export type FoundDevice = Pick<Device, 'id' | 'label' | 'path' | 'kind' | 'known'>;

export interface PinResult {
  pinned: number;
  errors: string[];
}

export interface PinnedEpisode {
  id: string;
  title: string;
  podcastTitle: string;
  /** False for one that was sent, and leaves once it is played. */
  kept: boolean;
}

export interface DeviceEpisode extends Episode {
  art: string | null;
  /** Its length on the device, where a profile may have sped it up. */
  secondsOnDevice: number | null;
  /** Its files. None until a sync brings it, or until a device that an earlier version synced is plugged in. */
  paths: string[];
  /** When a sync brought it. Null for one that is still to come. */
  addedAt: string | null;
  pin: 'kept' | 'sent' | null;
  /** Why the next sync removes it, if it does. */
  leaves: string | null;
}

export interface DeviceContents {
  /** What the last sync left on it, in the order that the player plays them. */
  episodes: DeviceEpisode[];
  /** What it should hold after the next sync, in that order too. Free space and the player's logs are not counted. */
  next: DeviceEpisode[];
  orderMethod: OrderMethod;
}

export interface RulesAmount {
  episodes: number;
  seconds: number;
  /** Of the downloads, or as the feeds give it. */
  bytes: number;
}

export interface RulesPreview extends RulesAmount {
  toDownload: RulesAmount;
  /** By the show's id. */
  byShow: Record<string, RulesAmount>;
}

export const deviceChannels = {
  /** What is plugged in, then the known devices that are not. */
  'devices.list': takes({}).returns<Device[]>(),
  /**
   * By id, label or path, also the path that an absent device last had. `path` is `name` read as a
   * path. Only with `add` is a new device stored, or a known one's new place.
   */
  'devices.find': takes({
    name: filePath,
    path: filePath,
    add: z.boolean().default(false),
  }).returns<FoundDevice>(),
  /** Writes nothing to the folder until its first sync. */
  'devices.addFolder': takes({ path: filePath }).returns<Device>(),
  /** Drops its settings and pins, and leaves its files alone. */
  'devices.forget': takes({ deviceId: id }).returns(),
  /** Like a pin, it puts the identity file on a stick, so that the setting outlasts a replug. */
  'devices.update': takes({
    deviceId: id,
    label: z.string().trim().min(1).max(100).optional(),
    /** Null goes back to the matching or the active profile. */
    profile: z.string().nullable().optional(),
    autoSync: z.boolean().optional(),
    rules: deviceRulesSchema.optional(),
    declineSuggestion: z.literal(true).optional(),
  }).returns(),
  /** Writes a damaged identity file again. */
  'devices.repair': takes({ deviceId: id }).returns(),
  /** Resolves once it is safe to unplug. */
  'devices.eject': takes({ deviceId: id }).returns(),
  /**
   * A pinned episode stays on the device even when played. A pinned show brings its unplayed
   * episodes (the `latest` N, or all) and those still to come. `sync.prepare` downloads them.
   */
  'devices.pin': takes({
    deviceId: id,
    episodeIds: ids.default([]),
    showIds: ids.default([]),
    latest: z.int().min(1).optional(),
  }).returns<PinResult>(),
  /** Like a pin, but the episodes leave once they are played, unless `keep` is set or they are kept already. */
  'devices.send': takes({
    deviceId: id,
    episodeIds: ids,
    keep: z.boolean().default(false),
  }).returns<PinResult>(),
  /** Those pinned or sent one by one, not through their show. */
  'devices.pinnedEpisodes': takes({ deviceId: id }).returns<PinnedEpisode[]>(),
  'devices.unpin': takes({
    deviceId: id,
    episodeIds: ids.default([]),
    showIds: ids.default([]),
  }).returns(),
  /** A job of kind `import`: copies audio files, or folders of them, into the library and pins them. */
  'devices.pinFiles': takes({
    deviceId: id,
    paths: z.array(filePath).min(1),
    /** False sends them instead, until they are played. */
    keep: z.boolean().default(true),
  }).returns<PinResult>(),
};

/** These work while the device is away. `lists.undo` takes back the two that change something. */
export const contentsChannels = {
  'devices.contents': takes({ deviceId: id }).returns<DeviceContents>(),
  /** Marks an episode on the device, and all that play before it, as played. */
  'devices.heard': takes({
    deviceId: id,
    throughEpisodeId: id,
    /** Leaves out what a sync has put before that episode in the last half hour. `spared` counts these. */
    spareNewArrivals: z.boolean().default(false),
  }).returns<Undoable & { spared: number }>(),
  /** Sets the play order to "by hand". Episodes that are not named follow those that are. */
  'devices.reorder': takes({ deviceId: id, episodeIds: ids }).returns<Undoable>(),
  /** What these rules would put on a device. It stores nothing, and the device need not be known. */
  'devices.previewRules': takes({ deviceId: id, rules: deviceRulesSchema }).returns<RulesPreview>(),
};

export interface DeviceEvents {
  'devices.changed': null;
  /** "Heard up to here" was used while the device was plugged in. */
  'devices.heard': { deviceId: string };
  /** It is safe to unplug, whoever asked for that. */
  'devices.ejected': { deviceId: string };
}
