import type { ReactNode } from 'react';
import type { AppStatus } from '#shared/contract/app.ts';
import type { InputOf, OutputOf } from '#shared/contract/index.ts';
import type { Settings } from '#shared/contract/settings.ts';
import { act } from '../../api/act.ts';
import { Button } from '../../components/Button.tsx';
import { NumberField, Segments, Toggle } from '../../components/forms/fields.tsx';
import { useJob } from '../../state/progress.ts';
import { moveDownloads } from '../downloads/FolderNotice.tsx';

export interface SettingsSectionProps {
  settings: OutputOf<'settings.get'>;
  status: AppStatus;
  save: (change: InputOf<'settings.update'>) => Promise<boolean>;
  /** The props for a field that saves one setting as soon as it changes. */
  field: <Name extends keyof InputOf<'settings.update'>>(
    name: Name,
  ) => { value: Settings[Name]; onChange: (value: Settings[Name]) => Promise<boolean> };
}

const THEMES = { system: 'System', light: 'Light', dark: 'Dark' };

export function DownloadSettings({ settings, field }: SettingsSectionProps): ReactNode {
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
      <NumberField label="Downloads at a time" min={1} max={10} {...field('parallel_downloads')} />
    </>
  );
}

export function SyncSettings({ field }: SettingsSectionProps): ReactNode {
  return (
    <Toggle
      kind="switch"
      label="Ask before every manual sync"
      hint="Shows the plan first when you drop something on a device or sync from the tray."
      {...field('confirm_sync')}
    />
  );
}

export function StartupSettings({ status, field }: SettingsSectionProps): ReactNode {
  const hint = status.desktop
    ? 'Podferry waits in the tray, and syncs devices that have auto-sync on.'
    : 'Only the desktop app can do this.';
  return (
    <Toggle
      kind="switch"
      label="Start at login"
      hint={hint}
      isDisabled={!status.desktop}
      {...field('start_at_login')}
    />
  );
}

export function AppearanceSettings({ field }: SettingsSectionProps): ReactNode {
  return (
    <div className="field">
      <span className="field-label" aria-hidden>
        Theme
      </span>
      <div className="row">
        <Segments label="Theme" options={THEMES} {...field('theme')} />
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
