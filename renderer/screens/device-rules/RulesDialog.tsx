import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { summariseRules } from '#shared/devices/rules-summary.ts';
import { deviceRulesSchema, type DeviceRules } from '#shared/devices/rules.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import {
  AMOUNT,
  AmountField,
  ParsedField,
  type Notation,
} from '../../components/forms/ParsedField.tsx';
import { PickList } from '../../components/forms/PickList.tsx';
import { SelectField, Toggle } from '../../components/forms/fields.tsx';
import { useForm, type Form } from '../../components/forms/use-form.ts';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { downloadMissing } from '../device/send.tsx';

const GIGABYTE = 1e9;

const GIGABYTES: Notation<number | null> = {
  parse(text) {
    const amount = AMOUNT.parse(text);
    return amount === null ? null : Math.round(amount * GIGABYTE);
  },
  format: (bytes) => AMOUNT.format(bytes === null ? null : bytes / GIGABYTE),
};
const GIGABYTES_OR_NONE: Notation<number> = {
  parse: (text) => GIGABYTES.parse(text) ?? 0,
  format: (bytes) => GIGABYTES.format(bytes || null),
};

function Sources({ field }: Pick<Form<DeviceRules>, 'field'>): ReactNode {
  const shows = useQuery('shows.list', {}).data?.filter(({ url }) => url !== null);
  const playlists = useQuery('playlists.list', {}).data;
  const tags = [...new Set(shows?.flatMap((show) => show.tags))].sort();
  return (
    <div>
      <div className="rules-grid">
        <PickList
          legend="Shows"
          empty="You have no shows yet."
          options={shows?.map(({ id, title }) => ({ value: id, label: title }))}
          goneLabel="A show that is gone"
          {...field('showIds')}
        />
        <PickList
          legend="Tags"
          empty="Tag a show in its settings."
          options={tags.map((tag) => ({ value: tag, label: tag }))}
          {...field('tags')}
        />
        <PickList
          legend="Playlists"
          empty="You have no playlists."
          options={playlists?.map(({ id, name }) => ({ value: id, label: name }))}
          goneLabel="A playlist that is gone"
          {...field('playlistIds')}
        />
      </div>
      <p className="field-hint">
        If nothing is ticked, all shows are included. Pinned episodes always come first.
      </p>
    </div>
  );
}

function RulesDialog({ device, saved }: { device: Device; saved: () => void }): ReactNode {
  const { values: rules, field, isValid, problemAt } = useForm(deviceRulesSchema, device.rules);
  // The schema's limits are in bytes.
  const sizeError = (name: keyof DeviceRules): string | undefined =>
    problemAt(name) && 'Must be a size in GB, such as 0.5.';
  return (
    <FormDialog
      wide
      title={`Rules for ${device.label}`}
      submitLabel="Save"
      canSubmit={isValid}
      onSubmit={() => core.call('devices.update', { deviceId: device.id, rules }).then(saved)}
    >
      <Sources field={field} />
      <div className="rules-grid">
        <AmountField
          label="Unplayed episodes of each show"
          placeholder="No limit"
          hint="Missing episodes are downloaded."
          {...field('perShow')}
        />
        <SelectField
          label="Start with"
          {...field('pick')}
          options={{ newest: 'The newest', oldest: 'The oldest' }}
        />
        <Toggle
          label="Serial shows in order"
          hint="A serial show starts with its oldest unplayed episode."
          {...field('serialsInOrder')}
        />
        <ParsedField
          notation={GIGABYTES}
          label="Budget in GB"
          placeholder="No limit"
          {...field('budgetBytes')}
          error={sizeError('budgetBytes')}
        />
        <AmountField label="Budget in hours" placeholder="No limit" {...field('budgetHours')} />
        <ParsedField
          notation={GIGABYTES_OR_NONE}
          label="GB to keep free"
          placeholder="None"
          {...field('keepFreeBytes')}
          error={sizeError('keepFreeBytes')}
        />
      </div>
      <div className="rules-grid rules-checks">
        <Toggle
          label="Deleted on the player counts as played"
          hint="If every episode is missing, Podferry asks first."
          {...field('deletedIsPlayed')}
        />
        <Toggle
          label="Read each copy back"
          hint="Slower, but it catches a failing card."
          {...field('verify')}
        />
      </div>
      <p className="muted">{isValid ? summariseRules(rules) : 'Fix the marked fields to save.'}</p>
    </FormDialog>
  );
}

export async function editRules(device: Device): Promise<void> {
  const isSaved = await openDialog<boolean>((close) => (
    <RulesDialog device={device} saved={() => close(true)} />
  ));
  if (isSaved) await downloadMissing(device.id);
}
