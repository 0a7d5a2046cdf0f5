import { filePath, takes } from './channel.ts';

export const backupChannels = {
  /**
   * A job of kind `backup`. The desktop asks where to save it, and gives null if the user backs
   * out. A browser gets an `address` to download it from.
   */
  'backup.create': takes({}).returns<{ name: string; address: string | null } | null>(),
  /** Asks for a backup to restore. Null when the user backs out. Desktop only. */
  'backup.choose': takes({}).returns<string | null>(),
};

/** This closes and reopens the library, so the session that owns it answers. */
export const restoreChannels = {
  'backup.restore': takes({ path: filePath }).returns<{ keptAside: string }>(),
};
