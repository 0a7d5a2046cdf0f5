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

interface Link {
  /** A group other than `top` and `bottom` becomes a heading below the devices. */
  group: string;
  label: string;
  icon: LucideIcon;
  keys?: string;
}

/** Each screen's link in the sidebar, if it has one. `shell/screens.ts` says what each screen shows. */
const ROUTES = {
  inbox: { group: 'top', label: 'Inbox', icon: Inbox, keys: 'Mod+I' },
  queue: { group: 'top', label: 'Queue', icon: ListOrdered, keys: 'Mod+U' },
  shows: { group: 'top', label: 'Shows', icon: LayoutGrid, keys: 'Mod+1' },
  episodes: { group: 'top', label: 'Episodes', icon: List, keys: 'Mod+2' },
  history: { group: 'top', label: 'History', icon: History },
  downloads: { group: 'top', label: 'Downloads', icon: ArrowDownToLine, keys: 'Mod+3' },
  payments: { group: 'top', label: 'Payments', icon: Zap },
  sampler: { group: 'Studio', label: 'Sampler', icon: AudioWaveform },
  publish: { group: 'Studio', label: 'Publish', icon: Podcast },
  feedTools: { group: 'Studio', label: 'Feed tools', icon: Rss },
  profiles: { group: 'bottom', label: 'Device profiles', icon: FilePen, keys: 'Mod+4' },
  settings: { group: 'bottom', label: 'Settings', icon: Settings, keys: 'Mod+,' },
  show: null,
  repeats: null,
  episode: null,
  device: null,
  playlist: null,
  search: null,
} satisfies Record<string, Link | null>;

export type ScreenName = keyof typeof ROUTES;

export const LINKS = Object.entries<Link | null>(ROUTES).flatMap(([screen, link]) =>
  link ? [{ ...link, screen: screen as ScreenName }] : [],
);
