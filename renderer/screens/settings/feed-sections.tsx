import { useState, type ReactNode } from 'react';
import { settingsSchema } from '#shared/contract/settings.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { TextField, Toggle } from '../../components/fields.tsx';
import { useSubmit } from '../../components/use-submit.ts';
import type { SettingsSectionProps } from './sections.tsx';

export function RefreshSettings({ settings, save }: SettingsSectionProps): ReactNode {
  return (
    <Toggle
      kind="switch"
      label="Refresh shows automatically"
      hint="While Podferry runs, each show is checked at its own rhythm, or at the interval in its settings."
      value={settings.auto_refresh}
      onChange={(on: boolean) => save({ auto_refresh: on })}
    />
  );
}

interface DraftProps {
  value: string;
  saved: string;
  usual: string;
  isBusy: boolean;
  onDraft: (text: string) => void;
}

/** For a form of one typed setting. */
export function DraftButtons({ value, saved, usual, isBusy, onDraft }: DraftProps): ReactNode {
  if (value === saved && value === usual) return null;
  return (
    <div className="row">
      {value !== saved && (
        <Button type="submit" isPending={isBusy}>
          Save
        </Button>
      )}
      {value !== usual && (
        <Button variant="link" onPress={() => onDraft(usual)}>
          Use the default
        </Button>
      )}
    </div>
  );
}

interface ServiceProps {
  label: string;
  name: 'apple_podcasts_url' | 'podcast_index_url' | 'freesound_url';
  saved: string;
}

export function ServiceAddress({ label, name, saved }: ServiceProps): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const schema = settingsSchema.shape[name];
  const usual = schema.parse(undefined);
  const value = draft ?? saved;
  const { submit, isBusy, error } = useSubmit(async () => {
    if (!schema.safeParse(value).success)
      throw new Error(`Give an address such as ${usual}, or none.`);
    await core.call('settings.update', { [name]: value });
    setDraft(null);
  });
  return (
    <form className="field" aria-label={label} onSubmit={submit}>
      <TextField
        label={`${label} address`}
        placeholder="Off"
        code
        value={value}
        onChange={setDraft}
        error={draft !== null && error}
      />
      <DraftButtons value={value} saved={saved} usual={usual} isBusy={isBusy} onDraft={setDraft} />
    </form>
  );
}

export function DirectorySettings({ settings }: SettingsSectionProps): ReactNode {
  return (
    <>
      <p className="muted">
        A search for shows is sent to these. Clear an address to leave that directory out.
      </p>
      <ServiceAddress
        label="Apple Podcasts"
        name="apple_podcasts_url"
        saved={settings.apple_podcasts_url}
      />
      <ServiceAddress
        label="Podcast Index"
        name="podcast_index_url"
        saved={settings.podcast_index_url}
      />
    </>
  );
}
