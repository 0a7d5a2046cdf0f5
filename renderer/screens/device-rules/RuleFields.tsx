import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { PLAY_ORDERS, type DeviceRules } from '#shared/devices/rules.ts';
import { useQuery } from '../../api/use-query.ts';
import {
  AMOUNT,
  AmountField,
  ParsedField,
  type Notation,
} from '../../components/forms/ParsedField.tsx';
import { SelectField, Toggle } from '../../components/forms/fields.tsx';
import type { Form } from '../../components/forms/use-form.ts';
import { explainOrder, ORDER_LABELS } from './order-words.ts';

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

export function AmountFields({ form }: { form: Form<DeviceRules> }): ReactNode {
  const { field, problemAt } = form;
  // The schema's limits are in bytes.
  const sizeError = (name: keyof DeviceRules): string | undefined =>
    problemAt(name) && 'Must be a size in GB, such as 0.5.';
  return (
    <div className="rules-grid rules-fields">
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
      <AmountField label="Budget in hours" placeholder="No limit" {...field('budgetHours')} />
      <ParsedField
        notation={GIGABYTES}
        label="Budget in GB"
        placeholder="No limit"
        {...field('budgetBytes')}
        error={sizeError('budgetBytes')}
      />
      <ParsedField
        notation={GIGABYTES_OR_NONE}
        label="GB to keep free"
        placeholder="None"
        {...field('keepFreeBytes')}
        error={sizeError('keepFreeBytes')}
      />
      <Toggle label="Leave out trailers" {...field('skipTrailers')} />
      <Toggle label="Leave out bonus episodes" {...field('skipBonus')} />
    </div>
  );
}

export function PlayerFields({
  device,
  form: { field },
}: {
  device: Device;
  form: Form<DeviceRules>;
}): ReactNode {
  const entries = useQuery('profiles.list', {}).data?.profiles;
  const entry = entries?.find(
    ({ profile, problem }) => profile.name === device.profile && !problem,
  );
  const profile = entry?.profile ?? null;
  const order = field('playOrder');
  const synced = device.lastSyncedAt === null ? undefined : device.rules.playOrder;
  const profileOrder = ORDER_LABELS[profile?.play_order ?? 'oldest'].toLowerCase();
  return (
    <div className="rules-grid rules-fields rules-pairs">
      <div className="rules-order">
        <SelectField
          label="Play order"
          hint={entries && explainOrder(profile, order.value, synced)}
          options={[
            { value: '', label: `The profile’s (${profileOrder})` },
            ...PLAY_ORDERS.map((value) => ({ value, label: ORDER_LABELS[value] })),
          ]}
          value={order.value ?? ''}
          onChange={(value: string) =>
            order.onChange(PLAY_ORDERS.find((each) => each === value) ?? null)
          }
        />
      </div>
      <AmountField
        label="Count as heard after (days)"
        placeholder="Never"
        hint="From the day that it is copied. Kept episodes stay."
        {...field('heardAfterDays')}
      />
      <Toggle
        label="Deleted on the player counts as played"
        hint="If every episode is missing, Podferry asks first."
        {...field('deletedIsPlayed')}
      />
      {device.kind === 'volume' && (
        <Toggle
          label="Eject after auto-sync"
          hint={
            device.autoSync
              ? 'A notification says when it is safe to unplug.'
              : 'Auto-sync is off for this device.'
          }
          {...field('ejectAfterAutoSync')}
        />
      )}
      <Toggle
        label="Read each copy back"
        hint="Slower, but it catches a failing card."
        {...field('verify')}
      />
    </div>
  );
}
