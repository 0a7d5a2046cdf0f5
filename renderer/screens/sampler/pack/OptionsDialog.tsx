import { useState, type ReactNode } from 'react';
import { packOptionsSchema, type Pack, type PackOptions } from '#shared/sampler/pack.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import { core } from '../../../api/core.ts';
import { useQuery } from '../../../api/use-query.ts';
import { Button } from '../../../components/Button.tsx';
import { NumberField, SelectField, TextField, Toggle } from '../../../components/forms/fields.tsx';
import { useForm, type Form } from '../../../components/forms/use-form.ts';
import { FormDialog, openDialog } from '../../../components/overlays/Dialog.tsx';
import { DeviceField } from '../devices.tsx';
import { RadioSettingsDialog } from './RadioSettingsDialog.tsx';

function RadioOptions({ values: options, field }: Form<PackOptions>): ReactNode {
  const { data: profiles = [] } = useQuery('radioSettings.list', {});
  const names = [...new Set([...profiles.map(({ name }) => name), options.settings])];
  async function edit(): Promise<void> {
    const profile = profiles.find(({ name }) => name === options.settings);
    const settings = await openDialog<string>((close) => (
      <RadioSettingsDialog profile={profile} taken={names} close={close} />
    ));
    if (settings !== undefined) field('settings').onChange(settings);
  }
  return (
    <>
      <div className="row">
        <SelectField
          inline
          label="settings.txt"
          {...field('settings')}
          options={names.map((name) => ({ value: name, label: name }))}
        />
        <Button onPress={edit}>Edit settings…</Button>
      </div>
      <Toggle
        label="Pad the names"
        hint="00.raw to 47.raw. The firmware sorts as text, and would play 10 before 2."
        {...field('padNames')}
      />
      <Toggle label="Put a placeholder into empty banks" {...field('placeholders')} />
    </>
  );
}

export function OptionsDialog({ pack, close }: { pack: Pack; close: () => void }): ReactNode {
  const [name, setName] = useState(pack.name);
  const [device, setDevice] = useState(pack.device);
  const form = useForm(packOptionsSchema, pack.options);
  const { values: options, field } = form;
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
        {...field('join')}
      />
      {spec.radioSettings && <RadioOptions {...form} />}
      {spec.layout.kind === 'kits' && (
        <NumberField label="Layers a voice" min={1} max={12} {...field('layers')} />
      )}
    </FormDialog>
  );
}
