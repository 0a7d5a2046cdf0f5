import type { ComponentType } from 'react';
import { PlayerSettings } from '../../player/PlayerSettings.tsx';
import { VersionSettings } from '../downloads/VersionSettings.tsx';
import { PodpingSettings } from '../podping/PodpingSettings.tsx';
import { UpkeepSettings } from '../upkeep/UpkeepSettings.tsx';
import { WalletSettings } from '../value/WalletSettings.tsx';
import { BackupSettings } from './BackupSettings.tsx';
import { FileSettings } from './FileSettings.tsx';
import { GpodderSettings } from './GpodderSettings.tsx';
import { ProcessingSettings } from './ProcessingSettings.tsx';
import { DirectorySettings, FreesoundSettings, RefreshSettings } from './feed-sections.tsx';
import {
  About,
  AppearanceSettings,
  DownloadSettings,
  StartupSettings,
  SyncSettings,
  type SettingsSectionProps,
} from './sections.tsx';

/** The page from top to bottom: groups, and the sections in each. */
export const GROUPS: Record<string, Record<string, ComponentType<SettingsSectionProps>>> = {
  General: {
    Appearance: AppearanceSettings,
    'Start-up': StartupSettings,
    Listening: PlayerSettings,
  },
  Shows: { Refreshing: RefreshSettings, Podping: PodpingSettings, Directories: DirectorySettings },
  Storage: {
    Downloads: DownloadSettings,
    'Automatic downloads and clean-up': UpkeepSettings,
    'Local files': FileSettings,
    'Episode versions': VersionSettings,
  },
  Devices: { Syncing: SyncSettings, Processing: ProcessingSettings },
  Accounts: { 'Other apps': GpodderSettings, Wallet: WalletSettings, Sampler: FreesoundSettings },
  Library: { Backup: BackupSettings, About },
};
