import type { z } from 'zod';
import type { Result } from '../errors.ts';
import { appChannels, demoChannels, type AppEvents } from './app.ts';
import { backupChannels, restoreChannels } from './backup.ts';
import { contentsChannels, deviceChannels, type DeviceEvents } from './devices.ts';
import { discoveryChannels } from './discovery.ts';
import { downloadChannels, type DownloadEvents } from './downloads.ts';
import { directoryChannels, type DirectoryEvents } from './extras/directory.ts';
import { podpingChannels, type PodpingEvents } from './extras/podping.ts';
import { publishChannels, type PublishEvents } from './extras/publish.ts';
import { samplerChannels, type SamplerEvents } from './extras/sampler.ts';
import { soundChannels, type SoundEvents } from './extras/sounds.ts';
import { valueChannels, type ValueEvents } from './extras/value.ts';
import { waveformChannels } from './extras/waveform.ts';
import { feedChannels } from './feeds.ts';
import { gpodderChannels } from './gpodder.ts';
import { importChannels } from './imports.ts';
import { jobChannels, type JobEvents } from './jobs.ts';
import { libraryChannels, type LibraryEvents } from './library.ts';
import { listeningChannels, type ListeningEvents } from './listening.ts';
import { playlistChannels } from './playlists.ts';
import { processingChannels } from './processing.ts';
import { profileChannels, speechChannels, titlePreviewChannels } from './profiles.ts';
import { repeatChannels } from './repeats.ts';
import { settingsChannels, type SettingsEvents } from './settings.ts';
import { awaitedChannels, syncChannels, type SyncEvents } from './sync.ts';
import { upkeepChannels } from './upkeep.ts';

export const channels = {
  ...appChannels,
  ...backupChannels,
  ...restoreChannels,
  ...gpodderChannels,
  ...upkeepChannels,
  ...demoChannels,
  ...deviceChannels,
  ...contentsChannels,
  ...directoryChannels,
  ...discoveryChannels,
  ...downloadChannels,
  ...feedChannels,
  ...importChannels,
  ...jobChannels,
  ...libraryChannels,
  ...playlistChannels,
  ...listeningChannels,
  ...podpingChannels,
  ...processingChannels,
  ...profileChannels,
  ...titlePreviewChannels,
  ...speechChannels,
  ...publishChannels,
  ...repeatChannels,
  ...samplerChannels,
  ...settingsChannels,
  ...soundChannels,
  ...syncChannels,
  ...valueChannels,
  ...waveformChannels,
  ...awaitedChannels,
};

export type Events = AppEvents &
  DeviceEvents &
  DirectoryEvents &
  DownloadEvents &
  JobEvents &
  LibraryEvents &
  ListeningEvents &
  PublishEvents &
  PodpingEvents &
  SamplerEvents &
  SettingsEvents &
  ValueEvents &
  SoundEvents &
  SyncEvents;

type Channels = typeof channels;
export type ChannelName = keyof Channels;
export type InputOf<Name extends ChannelName> = z.input<Channels[Name]['input']>;
export type ValidInputOf<Name extends ChannelName> = z.output<Channels[Name]['input']>;
export type OutputOf<Name extends ChannelName> = Required<Channels[Name]>['output'];

export type EventName = keyof Events;
export type AppEvent = { [Name in EventName]: { name: Name; payload: Events[Name] } }[EventName];

/** The handlers for a group of channels. One whose result is null returns nothing. */
export type Handlers<Group> = {
  [Name in keyof Group & ChannelName]: (
    input: ValidInputOf<Name>,
  ) => [OutputOf<Name>] extends [null]
    ? void | Promise<void>
    : OutputOf<Name> | Promise<OutputOf<Name>>;
};

/** The core as a host sees it, and the host as the renderer sees it. */
export interface Endpoint {
  /** Never rejects. */
  dispatch: (channel: string, input: unknown) => Promise<Result<unknown>>;
  /** Returns a function that unsubscribes. */
  subscribe: (listener: (event: AppEvent) => void) => () => void;
}

/** What the desktop's preload exposes as `window.podferry`. */
export interface DesktopBridge extends Endpoint {
  /** An empty string for a file that is not on disk. */
  pathOfFile: (file: File) => string;
}
