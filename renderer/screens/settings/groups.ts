import type { ComponentType } from 'react';
import { PlayerSettings } from '../../player/PlayerSettings.tsx';
import { DirectorySettings, FreesoundSettings, RefreshSettings } from './feed-sections.tsx';
import { VersionSettings } from '../downloads/VersionSettings.tsx';
import { PodpingSettings } from '../podping/PodpingSettings.tsx';
import { BackupSettings } from '../upkeep/BackupSettings.tsx';
import { FileSettings } from '../upkeep/FileSettings.tsx';
import { GpodderSettings } from '../upkeep/GpodderSettings.tsx';
import { UpkeepSettings } from '../upkeep/UpkeepSettings.tsx';
import { ProcessingSettings } from './ProcessingSettings.tsx';
import {
  About,
  AppearanceSettings,
  DownloadSettings,
  StartupSettings,
  SyncSettings,
  type SettingsSectionProps,
} from './sections.tsx';
import { WalletSettings } from '../value/WalletSettings.tsx';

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
