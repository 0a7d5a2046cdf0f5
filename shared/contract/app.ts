import { z } from 'zod';
import type { PlayerAction } from '../player-keys.ts';
import { id, takes } from './channel.ts';

export interface AppStatus {
  version: string;
  home: string;
  demo: boolean;
  /** Whether the channels and settings that need a desktop work: pickers, reveal, start at login. */
  desktop: boolean;
  /** What is wrong with config.json. Nothing is saved to the file until it is fixed. */
  configProblem: string | null;
}

export interface Notice {
  title: string;
  body: string;
  /** The device that a click should open. */
  deviceId: string | null;
  /** Opens the device's episodes, to say what was heard. */
  deviceTab?: 'contents';
  /** The show that a click should open instead. */
  showId?: string;
}

/** What the native menu, the tray, a notification or the system asks the window to do. */
export type WindowCommand =
  | { name: 'add-show' | 'import' | 'export' | 'add-folder' | 'refresh' | 'search' | 'shortcuts' }
  | { name: 'open'; screen: 'shows' | 'episodes' | 'downloads' | 'profiles' | 'settings' }
  | { name: 'player'; action: PlayerAction }
  | { name: 'open-link'; link: string }
  | { name: 'open-file'; path: string }
  | { name: 'open-device'; deviceId: string; tab?: 'contents' }
  | { name: 'open-show'; showId: string }
  | { name: 'show-notice'; notice: Notice };

/** Where a click on a notice leads. */
export function commandOf({ deviceId, deviceTab, showId }: Notice): WindowCommand | undefined {
  if (showId !== undefined) return { name: 'open-show', showId };
  if (deviceId === null) return undefined;
  return { name: 'open-device', deviceId, ...(deviceTab && { tab: deviceTab }) };
}

export const appChannels = {
  'app.status': takes({}).returns<AppStatus>(),
  /** Null when the user backs out. Desktop only. */
  'app.chooseFolder': takes({ title: z.string() }).returns<string | null>(),
  /** Asks where, and saves. False when the user backs out. Desktop only. */
  'app.saveFile': takes({
    name: z.string().min(1),
    bytes: z.instanceof(Uint8Array),
  }).returns<boolean>(),
  /** Shows an episode's file in the file manager. Desktop only. */
  'app.revealEpisode': takes({ episodeId: id }).returns(),
};

/** These swap the whole library, so the session that owns it answers them. */
export const demoChannels = {
  'demo.enter': takes({}).returns(),
  'demo.leave': takes({}).returns(),
};

export interface AppEvents {
  /** Another library is open now, or events may have been missed: load everything again. */
  'app.reset': null;
  'app.notice': Notice;
  'app.command': WindowCommand;
}
