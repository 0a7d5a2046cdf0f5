import { lazy, type ComponentType } from 'react';
import type { ScreenName } from '../routes.ts';
import { DeviceScreen } from '../screens/device/DeviceScreen.tsx';
import { DownloadCount, DownloadsScreen } from '../screens/downloads/DownloadsScreen.tsx';
import { EpisodeScreen } from '../screens/episodes/EpisodePane.tsx';
import { EpisodesScreen } from '../screens/episodes/EpisodesScreen.tsx';
import { SearchScreen } from '../screens/episodes/SearchScreen.tsx';
import { HistoryScreen, InboxCount, InboxScreen } from '../screens/inbox/InboxScreen.tsx';
import { addToPlaylist, QUEUE } from '../screens/playlists/entry-actions.tsx';
import { PlaylistScreen, QueueCount, QueueScreen } from '../screens/playlists/PlaylistScreen.tsx';
import { ProfilesScreen } from '../screens/profiles/ProfilesScreen.tsx';
import { SettingsScreen } from '../screens/settings/SettingsScreen.tsx';
import { ShowScreen } from '../screens/shows/ShowScreen.tsx';
import { ShowsScreen } from '../screens/shows/ShowsScreen.tsx';
import { PaymentCount, PaymentsScreen } from '../screens/value/PaymentsScreen.tsx';

interface Screen {
  View: ComponentType<{ id: string }>;
  /** Shown on the screen's link. */
  Badge?: ComponentType;
  /** Takes the episodes that are dropped on the screen's link. */
  onDrop?: (episodeIds: string[]) => unknown;
  /** The screen whose link stays marked while this screen is open. */
  parent?: ScreenName;
}

// The studio's code is fetched when it is first opened.
const SamplerScreen = lazy(async () => ({
  default: (await import('../screens/sampler/SamplerScreen.tsx')).SamplerScreen,
}));
const PublishScreen = lazy(async () => ({
  default: (await import('../screens/publish/PublishScreen.tsx')).PublishScreen,
}));
const FeedToolsScreen = lazy(async () => ({
  default: (await import('../screens/feed-tools/FeedToolsScreen.tsx')).FeedToolsScreen,
}));
const RepeatsScreen = lazy(async () => ({
  default: (await import('../screens/repeats/RepeatsScreen.tsx')).RepeatsScreen,
}));

export const SCREENS: Record<ScreenName, Screen> = {
  inbox: { View: InboxScreen, Badge: InboxCount },
  queue: { View: QueueScreen, Badge: QueueCount, onDrop: (ids) => addToPlaylist(QUEUE, ids) },
  shows: { View: ShowsScreen },
  episodes: { View: EpisodesScreen },
  history: { View: HistoryScreen },
  downloads: { View: DownloadsScreen, Badge: DownloadCount },
  payments: { View: PaymentsScreen, Badge: PaymentCount },
  sampler: { View: SamplerScreen },
  publish: { View: PublishScreen },
  feedTools: { View: FeedToolsScreen },
  profiles: { View: ProfilesScreen },
  settings: { View: SettingsScreen },
  show: { View: ShowScreen, parent: 'shows' },
  repeats: { View: RepeatsScreen, parent: 'shows' },
  episode: { View: EpisodeScreen },
  device: { View: DeviceScreen },
  playlist: { View: PlaylistScreen },
  search: { View: SearchScreen },
};
