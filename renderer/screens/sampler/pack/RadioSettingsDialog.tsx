import { useState, type ReactNode } from 'react';
import type { OutputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { DEFAULT_RADIO_VALUES, radioSettingsText } from '#shared/sampler/radio-settings.ts';
import { succeeds } from '../../../api/act.ts';
import { core } from '../../../api/core.ts';
import { Button } from '../../../components/Button.tsx';
import { NumberField, TextField, Toggle } from '../../../components/forms/fields.tsx';
import { FormDialog } from '../../../components/overlays/Dialog.tsx';
import { confirm } from '../../../components/overlays/prompts.tsx';

const SWITCHES = {
  MUTE: 'Fade between stations',
  ShowMeter: 'Show the meter',
  Looping: 'Loop',
  ChanPotImmediate: 'Station knob acts at once',
  ChanCVImmediate: 'Station CV acts at once',
  StartPotImmediate: 'Start knob acts at once',
  StartCVImmediate: 'Start CV acts at once',
  pitchMode: 'Start sets the pitch',
  quantiseNotePot: 'Quantise the pitch knob',
  quantiseNoteCV: 'Quantise the pitch CV',
};
const NUMBERS = {
  DECLICK: { label: 'Fade (ms)', min: 0, max: 10_000 },
  meterHIDE: { label: 'Hide meter (ms)', min: 0, max: 100_000 },
  StartCVDivider: { label: 'Start divider', min: 1, max: 1024 },
  rootNote: { label: 'Root note', min: 36, max: 96 },
  noteRange: { label: 'Note range', min: 1, max: 72 },
};
/** The default profile, over what the firmware assumes. */
const INHERITED: Record<string, number | undefined> = {
  rootNote: 60,
  noteRange: 39,
  ...DEFAULT_RADIO_VALUES,
};

interface RadioSettingsProps {
  profile: OutputOf<'radioSettings.list'>[number] | undefined;
  taken: readonly string[];
  /** With the profile that the pack should use from now on. */
  close: (name: string) => void;
}

export function RadioSettingsDialog({ profile, taken, close }: RadioSettingsProps): ReactNode {
  const own = profile?.builtIn === false ? profile.name : null;
  const [name, setName] = useState(own ?? '');
  const [values, setValues] = useState(profile?.values ?? {});
  const valueOf = (key: string): number => values[key] ?? INHERITED[key] ?? 0;
  const set = (key: string, value: number): void =>
    setValues((now) =>
      Object.fromEntries(
        Object.entries({ ...now, [key]: value }).filter(
          ([each, kept]) => kept !== DEFAULT_RADIO_VALUES[each],
        ),
      ),
    );
  async function save(): Promise<void> {
    const chosen = name.trim();
    if (chosen !== own && taken.includes(chosen))
      throw new AppError('invalid-input', `There are settings called “${chosen}” already.`);
    await core.call('radioSettings.save', { name: chosen, values });
    close(chosen);
  }
  async function remove(unwanted: string): Promise<void> {
    const question = {
      title: `Delete “${unwanted}”?`,
      body: 'Cards keep the settings that they have.',
      action: 'Delete',
    };
    if ((await confirm(question)) && (await succeeds('radioSettings.remove', { name: unwanted })))
      close('default');
  }
  return (
    <FormDialog
      wide
      title="Radio Music settings"
      submitLabel="Save settings"
      canSubmit={name.trim() !== ''}
      onSubmit={save}
    >
      <TextField
        label="Save as"
        hint="Values that you do not change follow the default settings."
        value={name}
        onChange={setName}
        autoFocus
      />
      <div className="radio-settings">
        <div>
          {Object.entries(SWITCHES).map(([key, label]) => (
            <Toggle
              key={key}
              label={label}
              value={valueOf(key) === 1}
              onChange={(on: boolean) => set(key, Number(on))}
            />
          ))}
        </div>
        <div>
          {Object.entries(NUMBERS).map(([key, field]) => (
            <NumberField
              key={key}
              {...field}
              value={valueOf(key)}
              onChange={(value: number) => set(key, value)}
            />
          ))}
        </div>
        <pre className="code" role="group" aria-label="settings.txt">
          {radioSettingsText(values)}
        </pre>
      </div>
      {own !== null && (
        <div className="row">
          <Button variant="link" onPress={() => remove(own)}>
            Delete these settings…
          </Button>
        </div>
      )}
    </FormDialog>
  );
}
