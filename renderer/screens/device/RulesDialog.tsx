import { useState, type ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { deviceRulesSchema, type DeviceRules } from '#shared/device-rules.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { FormDialog, openDialog } from '../../components/Dialog.tsx';
import { fieldProblems } from '../../components/field-problems.ts';
import { SelectField, Toggle } from '../../components/fields.tsx';
import { AMOUNT, ParsedField, type Notation } from '../../components/ParsedField.tsx';
import { PickList, withLeftovers } from './PickList.tsx';
import { summariseRules } from './rules-summary.ts';
import { downloadMissing } from './send.tsx';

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

interface Part {
  rules: DeviceRules;
  change: (fields: Partial<DeviceRules>) => void;
}

function Sources({ rules, change, saved }: Part & { saved: DeviceRules }): ReactNode {
  const shows = useQuery('shows.list', {}).data?.filter(({ url }) => url !== null);
  const playlists = useQuery('playlists.list', {}).data;
  const tags = [...new Set(shows?.flatMap((show) => show.tags))].sort();
  return (
    <div>
      <div className="rules-grid">
        <PickList
          legend="Shows"
          empty="You have no shows yet."
          options={withLeftovers(
            shows?.map(({ id, title }) => ({ value: id, label: title })),
            saved.showIds,
            'A show that is gone',
          )}
          picked={rules.showIds}
          onChange={(showIds) => change({ showIds })}
        />
        <PickList
          legend="Tags"
          empty="Tag a show in its settings."
          options={withLeftovers(
            tags.map((tag) => ({ value: tag, label: tag })),
            saved.tags,
          )}
          picked={rules.tags}
          onChange={(picked) => change({ tags: picked })}
        />
        <PickList
          legend="Playlists"
          empty="You have no playlists."
          options={withLeftovers(
            playlists?.map(({ id, name }) => ({ value: id, label: name })),
            saved.playlistIds,
            'A playlist that is gone',
          )}
          picked={rules.playlistIds}
          onChange={(playlistIds) => change({ playlistIds })}
        />
      </div>
      <p className="field-hint">
        With nothing ticked, every show counts. Pinned episodes come first in any case.
      </p>
    </div>
  );
}

function RulesDialog({ device, saved }: { device: Device; saved: () => void }): ReactNode {
  const [rules, setRules] = useState(device.rules);
  const change: Part['change'] = (fields) => setRules({ ...rules, ...fields });
  const problems = fieldProblems(deviceRulesSchema, rules);
  const isValid = Object.keys(problems).length === 0;
  // The schema's limits are in bytes.
  const sizeError = (problem?: string): string | undefined =>
    problem && 'Must be a size in GB, such as 0.5.';
  return (
    <FormDialog
      wide
      title={`Rules for ${device.label}`}
      submitLabel="Save"
      canSubmit={isValid}
      onSubmit={() => core.call('devices.update', { deviceId: device.id, rules }).then(saved)}
    >
      <Sources rules={rules} change={change} saved={device.rules} />
      <div className="rules-grid">
        <ParsedField
          notation={AMOUNT}
          label="Unplayed episodes of each show"
          placeholder="No limit"
          hint="Missing ones are downloaded."
          value={rules.perShow}
          error={problems.perShow}
          onChange={(perShow) => change({ perShow })}
        />
        <SelectField
          label="Start with"
          value={rules.pick}
          options={[
            { value: 'newest', label: 'The newest' },
            { value: 'oldest', label: 'The oldest' },
          ]}
          onChange={(pick: DeviceRules['pick']) => change({ pick })}
        />
        <Toggle
          label="Serial shows in order"
          hint="They start with their oldest unplayed episode."
          value={rules.serialsInOrder}
          onChange={(on: boolean) => change({ serialsInOrder: on })}
        />
        <ParsedField
          notation={GIGABYTES}
          label="Budget in GB"
          placeholder="No limit"
          value={rules.budgetBytes}
          error={sizeError(problems.budgetBytes)}
          onChange={(budgetBytes) => change({ budgetBytes })}
        />
        <ParsedField
          notation={AMOUNT}
          label="Budget in hours"
          placeholder="No limit"
          value={rules.budgetHours}
          error={problems.budgetHours}
          onChange={(budgetHours) => change({ budgetHours })}
        />
        <ParsedField
          notation={GIGABYTES_OR_NONE}
          label="GB to keep free"
          placeholder="None"
          value={rules.keepFreeBytes}
          error={sizeError(problems.keepFreeBytes)}
          onChange={(keepFreeBytes) => change({ keepFreeBytes })}
        />
      </div>
      <div className="rules-grid rules-checks">
        <Toggle
          label="Deleted on the player counts as played"
          hint="If the device has lost everything, you are asked."
          value={rules.deletedIsPlayed}
          onChange={(on: boolean) => change({ deletedIsPlayed: on })}
        />
        <Toggle
          label="Read each copy back"
          hint="Slower, but it catches a failing card."
          value={rules.verify}
          onChange={(verify: boolean) => change({ verify })}
        />
      </div>
      <p className="muted">{isValid ? summariseRules(rules) : 'Mend the marked fields to save.'}</p>
    </FormDialog>
  );
}

export async function editRules(device: Device): Promise<void> {
  const isSaved = await openDialog<boolean>((close) => (
    <RulesDialog device={device} saved={() => close(true)} />
  ));
  if (isSaved) await downloadMissing(device.id);
}
