import { z } from 'zod';
import { deviceRulesSchema, type DeviceRules } from '../devices/rules.ts';
import { filePath, id, ids, takes } from './channel.ts';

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
  /** What is wrong with a connected device. */
  problem: DeviceProblem | null;
  /** Why the last auto-sync stopped short. Cleared by the next sync. */
  attention: string | null;
}

/** A damaged identity file does not stop a sync, which writes it again. */
export function isUnreadable({ problem }: Pick<Device, 'problem'>): boolean {
  return Boolean(problem) && problem?.code !== 'damaged-identity';
}

export interface PinResult {
  pinned: number;
  errors: string[];
}

export interface PinnedEpisode {
  id: string;
  title: string;
  podcastTitle: string;
}

export const deviceChannels = {
  /** What is plugged in, then the known devices that are not. */
  'devices.list': takes({}).returns<Device[]>(),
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
  /** Those pinned one by one, not through their show. */
  'devices.pinnedEpisodes': takes({ deviceId: id }).returns<PinnedEpisode[]>(),
  'devices.unpin': takes({
    deviceId: id,
    episodeIds: ids.default([]),
    showIds: ids.default([]),
  }).returns(),
  /** A job of kind `import`: copies audio files, or folders of them, into the library and pins them. */
  'devices.pinFiles': takes({ deviceId: id, paths: z.array(filePath).min(1) }).returns<PinResult>(),
};

export interface DeviceEvents {
  'devices.changed': null;
}
