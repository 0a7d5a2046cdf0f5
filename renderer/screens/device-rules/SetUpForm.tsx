import { ArrowDownToLine, Podcast } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import type { Show } from '#shared/contract/library.ts';
import { formatBytes, plural } from '#shared/format.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { EmptyState } from '../../components/Screen.tsx';
import { SelectField, TextField, Toggle, type Controlled } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { addShow } from '../add/AddBox.tsx';
import { Amount } from './Amount.tsx';
import { announcingCopy, mayLackScreen } from './announcing-profile.ts';
import { setUpAndFill } from './first-fill.ts';
import {
  FALLBACK_PROFILE,
  rulesOfChoices,
  withDefaults,
  type SetUpChoices,
} from './set-up-choices.ts';
import { declineSetUp, updateSetUp, useSetUpState } from './set-up-store.ts';
import { ShowPicker } from './ShowPicker.tsx';
import { usePreview } from './use-preview.ts';

const MAX_NAME_LENGTH = 100;
const EPISODE_COUNTS = [1, 2, 3, 5, 10, 20].map((count) => ({
  value: String(count),
  label: plural(count, 'episode'),
}));
const HOURS = [
  ...[2, 5, 10, 20, 50, 100].map((hours) => ({ value: String(hours), label: `${hours} hours` })),
  { value: '', label: 'All that fits' },
];

function nameProblem(label: string): string | undefined {
  if (label.trim() === '') return 'Enter a name.';
  if (label.trim().length > MAX_NAME_LENGTH) return `Use at most ${MAX_NAME_LENGTH} characters.`;
  return undefined;
}

function KindField({ device, ...field }: { device: Device } & Controlled<string>): ReactNode {
  const usable = useQuery('profiles.list', {}).data?.profiles.filter(({ problem }) => !problem);
  const detected = device.profileSource === 'matched' ? device.profile : device.suggestedProfile;
  const names = new Set([...(usable ?? []).map(({ profile }) => profile.name), field.value]);
  const notes = new Map([
    [FALLBACK_PROFILE, ' (any MP3 player)'],
    [detected, ' (detected)'],
  ]);
  const options = [...names]
    .filter(Boolean)
    .map((name) => ({ value: name, label: name + (notes.get(name) ?? '') }));
  // A matching or active profile applies to a device that has none of its own.
  if (device.profile === null) options.push({ value: '', label: 'None (files as downloaded)' });
  return <SelectField label="Kind of player" options={options} {...field} />;
}

function AnnounceToggle({ kind, ...field }: { kind: string } & Controlled<boolean>): ReactNode {
  const entries = useQuery('profiles.list', {}).data?.profiles ?? [];
  const profile = entries.find((entry) => entry.profile.name === kind)?.profile;
  if (!profile || !mayLackScreen(kind)) return null;
  const label = 'Announce each episode';
  if (profile.announce)
    return (
      <Toggle label={label} hint="This kind of player always does." {...field} value isDisabled />
    );
  const hint = field.value
    ? `It gets the profile “${announcingCopy(profile, entries).name}”.`
    : 'A voice says the title, for a player with no screen.';
  return <Toggle label={label} hint={hint} {...field} />;
}

export function SetUpForm({ device, shows }: { device: Device; shows: Show[] }): ReactNode {
  const { draft } = useSetUpState(device.id);
  const choices = withDefaults(draft ?? {}, device, shows.length);
  const change = (changed: Partial<SetUpChoices>): void =>
    updateSetUp(device.id, { draft: { ...draft, ...changed } });
  const field = <Key extends keyof SetUpChoices>(key: Key): Controlled<SetUpChoices[Key]> => ({
    value: choices[key],
    onChange: (value) => change({ [key]: value }),
  });
  const rules = rulesOfChoices(choices, device);
  const hasNoneChosen = choices.showIds?.length === 0;
  const preview = usePreview(device.id, hasNoneChosen ? null : rules);
  const nameError = nameProblem(choices.label);
  const { submit, isBusy, error } = useSubmit(() => setUpAndFill(device, choices));
  const hasNoShows = shows.length === 0;
  return (
    <form className="pane set-up" aria-labelledby="set-up-title" onSubmit={submit}>
      <div className="stack set-up-body">
        <div className="row spaced">
          <h2 id="set-up-title">Set up this player</h2>
          <p className="muted">
            {device.freeBytes !== null && `${formatBytes(device.freeBytes)} free. `}
            Your own files on it stay as they are.
          </p>
        </div>
        <div className="set-up-fields">
          <TextField label="Name" {...field('label')} error={nameError} />
          <KindField device={device} {...field('profile')} />
          <SelectField
            label="Of each show"
            options={EPISODE_COUNTS}
            value={String(choices.perShow)}
            onChange={(count: string) => change({ perShow: Number(count) })}
          />
          <SelectField
            label="In all, up to"
            options={HOURS}
            value={String(choices.budgetHours ?? '')}
            onChange={(hours: string) => change({ budgetHours: Number(hours) || null })}
          />
        </div>
        {hasNoShows ? (
          <EmptyState
            icon={Podcast}
            title="You have no shows yet"
            actions={<Button onPress={addShow}>Add a show…</Button>}
          >
            Add some now, or set it up for the shows that you add later.
          </EmptyState>
        ) : (
          <ShowPicker
            shows={shows}
            amounts={hasNoneChosen ? undefined : preview.data?.byShow}
            {...field('showIds')}
          />
        )}
        <div className="row wrap set-up-switches">
          <Toggle label="Sync whenever it is plugged in" {...field('autoSync')} />
          {device.kind === 'volume' && (
            <Toggle
              label="Eject after auto-sync"
              {...field('ejects')}
              value={rules.ejectAfterAutoSync}
              isDisabled={!choices.autoSync}
            />
          )}
          <AnnounceToggle kind={choices.profile} {...field('announces')} />
        </div>
      </div>
      {error && (
        <div className="screen-notices">
          <Notice tone="error">{error}</Notice>
        </div>
      )}
      <div className="row set-up-footer">
        <Amount
          preview={preview}
          roomBytes={device.freeBytes}
          problem={
            (hasNoShows && 'No episodes yet') || (hasNoneChosen ? 'Choose at least one show' : null)
          }
        />
        <Button isDisabled={isBusy} onPress={() => declineSetUp(device.id)}>
          Not now
        </Button>
        <Button
          type="submit"
          variant="primary"
          icon={hasNoShows ? undefined : ArrowDownToLine}
          isDisabled={hasNoneChosen || nameError !== undefined}
          isPending={isBusy}
        >
          {hasNoShows ? 'Set up' : 'Set up and fill'}
        </Button>
      </div>
    </form>
  );
}
