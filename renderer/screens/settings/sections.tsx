import type { ReactNode } from 'react';
import type { AppStatus } from '#shared/contract/app.ts';
import type { InputOf, OutputOf } from '#shared/contract/index.ts';
import type { Settings } from '#shared/contract/settings.ts';
import { act } from '../../api/act.ts';
import { Button } from '../../components/Button.tsx';
import { NumberField, Segments, Toggle, type Option } from '../../components/fields.tsx';
import { useJob } from '../../state/progress.ts';
import { moveDownloads } from '../downloads/FolderNotice.tsx';

export interface SettingsSectionProps {
  settings: OutputOf<'settings.get'>;
  status: AppStatus;
  save: (change: InputOf<'settings.update'>) => Promise<boolean>;
}

const THEMES: Option<Settings['theme']>[] = [
  { value: 'system', label: 'System' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

export function DownloadSettings({ settings, save }: SettingsSectionProps): ReactNode {
  const isMoving = useJob('move-downloads') !== undefined;
  return (
    <>
      <div className="field">
        <span className="field-label">Downloads folder</span>
        <div className="row">
          <code className="settings-path">{settings.download_folder}</code>
          <Button isPending={isMoving} onPress={() => moveDownloads(settings.download_folder)}>
            Move…
          </Button>
        </div>
      </div>
      <NumberField
        label="Downloads at a time"
        min={1}
        max={10}
        value={settings.parallel_downloads}
        onChange={(count: number) => save({ parallel_downloads: count })}
      />
    </>
  );
}

export function SyncSettings({ settings, save }: SettingsSectionProps): ReactNode {
  return (
    <Toggle
      kind="switch"
      label="Ask before every manual sync"
      hint="Shows the plan first when you drop something on a device or sync from the tray."
      value={settings.confirm_sync}
      onChange={(on: boolean) => save({ confirm_sync: on })}
    />
  );
}

export function StartupSettings({ settings, status, save }: SettingsSectionProps): ReactNode {
  const hint = status.desktop
    ? 'Podferry waits in the tray, and syncs devices that have auto-sync on.'
    : 'Only the desktop app can do this.';
  return (
    <Toggle
      kind="switch"
      label="Start at login"
      hint={hint}
      isDisabled={!status.desktop}
      value={settings.start_at_login}
      onChange={(on: boolean) => save({ start_at_login: on })}
    />
  );
}

export function AppearanceSettings({ settings, save }: SettingsSectionProps): ReactNode {
  return (
    <div className="field">
      <span className="field-label" aria-hidden>
        Theme
      </span>
      <div className="row">
        <Segments
          label="Theme"
          options={THEMES}
          value={settings.theme}
          onChange={(theme: Settings['theme']) => save({ theme })}
        />
      </div>
    </div>
  );
}

export function About({ status }: SettingsSectionProps): ReactNode {
  return (
    <>
      <div className="field">
        <span className="field-label">Podferry {status.version}</span>
        <span className="field-hint">The library, config.json and the log are in</span>
        <code className="settings-path">{status.home}</code>
      </div>
      {!status.demo && (
        <div>
          <Button onPress={() => act('demo.enter', {})}>Try the demo</Button>
        </div>
      )}
    </>
  );
}
