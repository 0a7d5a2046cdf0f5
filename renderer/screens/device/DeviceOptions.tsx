import { FileAudio, Pencil, Pin } from 'lucide-react';
import type { ReactNode } from 'react';
import { FileTrigger } from 'react-aria-components';
import type { Device } from '#shared/contract/devices.ts';
import { succeeds } from '../../api/act.ts';
import { useProfiles } from '../../api/queries.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { openDialog } from '../../components/Dialog.tsx';
import { SelectField, Toggle } from '../../components/fields.tsx';
import { navigate } from '../../state/navigation.ts';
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
    ...(useProfiles().data?.profiles.map((entry) => entry.profile.name) ?? []),
    ...(remembered === null ? [] : [remembered]),
  ]);
  const options = [
    {
      value: '',
      label: remembered === null ? `Automatic (${profile ?? 'library names'})` : 'Automatic',
    },
    ...Array.from(names, (name) => ({ value: name, label: name })),
  ];
  return (
    <div className="row wrap device-options">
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
        <Button
          variant="quiet"
          icon={Pin}
          onPress={() => openDialog(() => <PinsSheet deviceId={deviceId} />)}
        >
          {countPins(device).toLocaleString('en')} pinned
        </Button>
        <FileTrigger
          allowsMultiple
          onSelect={(files) => {
            if (files?.length) void sendToDevice(device, { files: Array.from(files) });
          }}
        >
          <Button variant="quiet" icon={FileAudio}>
            Add files…
          </Button>
        </FileTrigger>
      </div>
    </div>
  );
}
