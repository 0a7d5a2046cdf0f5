import {
  ArrowDownToLine,
  AudioWaveform,
  FilePen,
  History,
  Inbox,
  LayoutGrid,
  List,
  ListOrdered,
  Podcast,
  Rss,
  Settings,
  Zap,
  type LucideIcon,
} from 'lucide-react';
import { lazy, type ComponentType } from 'react';
import { DeviceScreen } from './screens/device/DeviceScreen.tsx';
import { DownloadCount, DownloadsScreen } from './screens/downloads/DownloadsScreen.tsx';
import { EpisodeScreen } from './screens/episodes/EpisodePane.tsx';
import { EpisodesScreen } from './screens/episodes/EpisodesScreen.tsx';
import { SearchScreen } from './screens/episodes/SearchScreen.tsx';
import { HistoryScreen, InboxCount, InboxScreen } from './screens/inbox/InboxScreen.tsx';
import { addToPlaylist, QUEUE } from './screens/playlists/entry-actions.tsx';
import { PlaylistScreen, QueueCount, QueueScreen } from './screens/playlists/PlaylistScreen.tsx';
import { ProfilesScreen } from './screens/profiles/ProfilesScreen.tsx';
import { SettingsScreen } from './screens/settings/SettingsScreen.tsx';
import { ShowScreen } from './screens/shows/ShowScreen.tsx';
import { ShowsScreen } from './screens/shows/ShowsScreen.tsx';
import { PaymentCount, PaymentsScreen } from './screens/value/PaymentsScreen.tsx';

export interface ScreenEntry {
  view: ComponentType<{ id: string }>;
  /** Its place in the sidebar. Any other group than `top` and `bottom` is a heading below the devices. */
  link?: {
    group: string;
    label: string;
    icon: LucideIcon;
    keys?: string;
    badge?: ComponentType;
    /** Takes episodes that are dropped on the link. */
    receive?: (episodeIds: string[]) => unknown;
  };
  /** The link that stays marked while it is open. */
  under?: string;
}

// The studio's code is fetched when it is first opened.
const SamplerScreen = lazy(async () => ({
  default: (await import('./screens/sampler/SamplerScreen.tsx')).SamplerScreen,
}));
const PublishScreen = lazy(async () => ({
  default: (await import('./screens/publish/PublishScreen.tsx')).PublishScreen,
}));
const FeedToolsScreen = lazy(async () => ({
  default: (await import('./screens/feed-tools/FeedToolsScreen.tsx')).FeedToolsScreen,
}));

const SCREENS = {
  inbox: {
    view: InboxScreen,
    link: { group: 'top', label: 'Inbox', icon: Inbox, keys: 'Mod+I', badge: InboxCount },
  },
  queue: {
    view: QueueScreen,
    link: {
      group: 'top',
      label: 'Queue',
      icon: ListOrdered,
      keys: 'Mod+U',
      badge: QueueCount,
      receive: (episodeIds) => addToPlaylist(QUEUE, episodeIds),
    },
  },
  shows: {
    view: ShowsScreen,
    link: { group: 'top', label: 'Shows', icon: LayoutGrid, keys: 'Mod+1' },
  },
  episodes: {
    view: EpisodesScreen,
    link: { group: 'top', label: 'Episodes', icon: List, keys: 'Mod+2' },
  },
  history: { view: HistoryScreen, link: { group: 'top', label: 'History', icon: History } },
  downloads: {
    view: DownloadsScreen,
    link: {
      group: 'top',
      label: 'Downloads',
      icon: ArrowDownToLine,
      keys: 'Mod+3',
      badge: DownloadCount,
    },
  },
  payments: {
    view: PaymentsScreen,
    link: { group: 'top', label: 'Payments', icon: Zap, badge: PaymentCount },
  },
  sampler: {
    view: SamplerScreen,
    link: { group: 'Studio', label: 'Sampler', icon: AudioWaveform },
  },
  publish: { view: PublishScreen, link: { group: 'Studio', label: 'Publish', icon: Podcast } },
  feedTools: { view: FeedToolsScreen, link: { group: 'Studio', label: 'Feed tools', icon: Rss } },
  profiles: {
    view: ProfilesScreen,
    link: { group: 'bottom', label: 'Device profiles', icon: FilePen, keys: 'Mod+4' },
  },
  settings: {
    view: SettingsScreen,
    link: { group: 'bottom', label: 'Settings', icon: Settings, keys: 'Mod+,' },
  },
  show: { view: ShowScreen, under: 'shows' },
  episode: { view: EpisodeScreen },
  device: { view: DeviceScreen },
  playlist: { view: PlaylistScreen },
  search: { view: SearchScreen },
} satisfies Record<string, ScreenEntry>;

export type ScreenName = keyof typeof SCREENS;

/** A new screen needs one entry above, which also gives it its link and shortcut. */
export const ROUTES: Record<ScreenName, ScreenEntry> = SCREENS;

export const LINKS = (Object.keys(ROUTES) as ScreenName[]).flatMap((screen) => {
  const { link } = ROUTES[screen];
  return link ? [{ ...link, screen }] : [];
});
