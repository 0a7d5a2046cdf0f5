import './settings.css';
import type { ComponentType, ReactNode } from 'react';
import { succeeds } from '../../api/act.ts';
import { useSettings, useStatus } from '../../api/queries.ts';
import { Loaded, ScreenHeader, Section } from '../../components/Screen.tsx';
import { PlayerSettings } from '../../player/PlayerSettings.tsx';
import { DirectorySettings, RefreshSettings } from './feed-sections.tsx';
import { VersionSettings } from '../downloads/VersionSettings.tsx';
import { PodpingSettings } from '../podping/PodpingSettings.tsx';
import { FreesoundSettings } from '../sampler/sources/FreesoundSettings.tsx';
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

const SECTIONS: Record<string, ComponentType<SettingsSectionProps>> = {
  Refreshing: RefreshSettings,
  Podping: PodpingSettings,
  Downloads: DownloadSettings,
  Upkeep: UpkeepSettings,
  'Local files': FileSettings,
  'Episode versions': VersionSettings,
  Listening: PlayerSettings,
  Wallet: WalletSettings,
  Syncing: SyncSettings,
  Processing: ProcessingSettings,
  Directories: DirectorySettings,
  Sampler: FreesoundSettings,
  'Other apps': GpodderSettings,
  Backup: BackupSettings,
  'Start-up': StartupSettings,
  Appearance: AppearanceSettings,
  About,
};

const save: SettingsSectionProps['save'] = (change) => succeeds('settings.update', change);

export function SettingsScreen(): ReactNode {
  const status = useStatus().data;
  return (
    <>
      <ScreenHeader title="Settings" />
      <Loaded query={useSettings()} what="the settings">
        {(settings) =>
          status && (
            <div className="screen-body">
              {Object.entries(SECTIONS).map(([title, Fields]) => (
                <Section key={title} title={title}>
                  <Fields settings={settings} status={status} save={save} />
                </Section>
              ))}
            </div>
          )
        }
      </Loaded>
    </>
  );
}
