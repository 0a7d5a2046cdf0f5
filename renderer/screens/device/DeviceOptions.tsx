import { FileAudio, History, ListFilter, Pencil, Pin } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { summariseRules } from '#shared/devices/rules-summary.ts';
import { succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { SelectField, Toggle } from '../../components/forms/fields.tsx';
import { openDialog } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { editRules } from '../device-rules/RulesDialog.tsx';
import { SetUpButton } from '../device-rules/SetUp.tsx';
import { HistorySheet } from './History.tsx';
import { countPins, PinsSheet } from './Pins.tsx';
import { sendToDevice } from './send.tsx';

export function DeviceOptions({
  device,
  isSyncing,
}: {
  device: Device;
  isSyncing: boolean;
}): ReactNode {
  const { id: deviceId, profile, profileSource } = device;
  const remembered = profileSource === 'remembered' ? profile : null;
  const names = new Set([
    ...(useQuery('profiles.list', {}).data?.profiles.map((entry) => entry.profile.name) ?? []),
    ...(remembered === null ? [] : [remembered]),
  ]);
  const summary = summariseRules(device.rules);
  const options = [
    {
      value: '',
      label: remembered === null ? `Automatic (${profile ?? 'library names'})` : 'Automatic',
    },
    ...Array.from(names, (name) => ({ value: name, label: name })),
  ];
  return (
    <div className="row wrap spaced device-options">
      <div className="row">
        <SelectField
          inline
          label="Profile"
          value={remembered ?? ''}
          options={options}
          isDisabled={isSyncing}
          onChange={(name: string) =>
            succeeds('devices.update', { deviceId, profile: name || null })
          }
        />
        <IconButton
          icon={Pencil}
          label="Edit the profile"
          onPress={() => navigate('profiles', profile ?? '')}
        />
      </div>
      <Toggle
        kind="switch"
        label="Auto-sync"
        value={device.autoSync}
        onChange={(autoSync: boolean) => succeeds('devices.update', { deviceId, autoSync })}
      />
      <div className="row push">
        <FileButton
          variant="quiet"
          icon={FileAudio}
          many
          onFiles={(files) => sendToDevice(device, { files })}
        >
          Add files…
        </FileButton>
      </div>
      <div className="row device-rules">
        {!isSyncing && <SetUpButton device={device} />}
        <Button icon={ListFilter} isDisabled={isSyncing} onPress={() => editRules(device)}>
          Rules…
        </Button>
        <p className="muted truncate" title={summary}>
          {summary}
        </p>
        <span className="push" />
        <Button
          variant="quiet"
          icon={Pin}
          onPress={() => openDialog(() => <PinsSheet deviceId={deviceId} />)}
        >
          {countPins(device).toLocaleString('en')} sent or kept
        </Button>
        <Button
          variant="quiet"
          icon={History}
          onPress={() => openDialog(() => <HistorySheet device={device} />)}
        >
          History
        </Button>
      </div>
    </div>
  );
}
