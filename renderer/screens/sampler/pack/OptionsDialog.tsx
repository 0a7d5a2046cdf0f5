import { useState, type ReactNode } from 'react';
import type { Pack, PackOptions } from '#shared/sampler/pack.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { core } from '../../../api/core.ts';
import { useQuery } from '../../../api/use-query.ts';
import { Button } from '../../../components/Button.tsx';
import { FormDialog, openDialog } from '../../../components/Dialog.tsx';
import { NumberField, SelectField, TextField, Toggle } from '../../../components/fields.tsx';
import { DeviceField } from '../devices.tsx';
import { RadioSettingsDialog } from './RadioSettingsDialog.tsx';

interface OptionProps {
  options: PackOptions;
  change: (changes: Partial<PackOptions>) => void;
}

function RadioOptions({ options, change }: OptionProps): ReactNode {
  const { data: profiles = [] } = useQuery('radioSettings.list', {});
  const names = [...new Set([...profiles.map(({ name }) => name), options.settings])];
  async function edit(): Promise<void> {
    const profile = profiles.find(({ name }) => name === options.settings);
    const settings = await openDialog<string>((close) => (
      <RadioSettingsDialog profile={profile} taken={names} close={close} />
    ));
    if (settings !== undefined) change({ settings });
  }
  return (
    <>
      <div className="row">
        <SelectField
          inline
          label="settings.txt"
          value={options.settings}
          options={names.map((name) => ({ value: name, label: name }))}
          onChange={(settings: string) => change({ settings })}
        />
        <Button onPress={edit}>Edit settings…</Button>
      </div>
      <Toggle
        label="Pad the names"
        hint="00.raw to 47.raw. The firmware sorts as text, and would play 10 before 2."
        value={options.padNames}
        onChange={(padNames: boolean) => change({ padNames })}
      />
      <Toggle
        label="Put a placeholder into empty banks"
        value={options.placeholders}
        onChange={(placeholders: boolean) => change({ placeholders })}
      />
    </>
  );
}

export function OptionsDialog({ pack, close }: { pack: Pack; close: () => void }): ReactNode {
  const [name, setName] = useState(pack.name);
  const [device, setDevice] = useState(pack.device);
  const [options, setOptions] = useState(pack.options);
  const change: OptionProps['change'] = (changes) => setOptions((now) => ({ ...now, ...changes }));
  const spec = samplerSpec(device);
  return (
    <FormDialog
      title="Pack options"
      submitLabel="Save"
      canSubmit={name.trim() !== ''}
      onSubmit={() =>
        core.call('packs.update', { packId: pack.id, name, device, options }).then(() => close())
      }
    >
      <TextField label="Name" value={name} onChange={setName} />
      <DeviceField value={device} onChange={setDevice} />
      <Toggle
        label="Join the sounds into one file"
        hint="With a marker at each boundary, where the sampler takes markers."
        value={options.join}
        onChange={(join: boolean) => change({ join })}
      />
      {spec.radioSettings && <RadioOptions options={options} change={change} />}
      {spec.layout.kind === 'kits' && (
        <NumberField
          label="Layers a voice"
          min={1}
          max={12}
          value={options.layers}
          onChange={(layers: number) => change({ layers })}
        />
      )}
    </FormDialog>
  );
}
