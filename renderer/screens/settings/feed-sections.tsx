import type { ReactNode } from 'react';
import { settingsSchema, type Settings } from '#shared/contract/settings.ts';
import { core } from '../../api/core.ts';
import { DraftField } from '../../components/forms/DraftField.tsx';
import { Toggle } from '../../components/forms/fields.tsx';
import type { SettingsSectionProps } from './sections.tsx';

export function RefreshSettings({ field }: SettingsSectionProps): ReactNode {
  return (
    <Toggle
      kind="switch"
      label="Refresh shows automatically"
      hint="While Podferry runs, each show is checked about as often as it publishes, or at the interval in its settings."
      {...field('auto_refresh')}
    />
  );
}

interface ServiceProps {
  label: string;
  name: 'apple_podcasts_url' | 'podcast_index_url' | 'freesound_url';
  settings: Settings;
}

function ServiceUrl({ label, name, settings }: ServiceProps): ReactNode {
  const schema = settingsSchema.shape[name];
  const defaultText = schema.parse(undefined);
  async function save(url: string): Promise<void> {
    if (!schema.safeParse(url).success)
      throw new Error(`Enter a URL such as ${defaultText}, or leave the field empty.`);
    await core.call('settings.update', { [name]: url });
  }
  return (
    <DraftField
      label={`${label} URL`}
      formLabel={label}
      placeholder="Off"
      saved={settings[name]}
      defaultText={defaultText}
      save={save}
    />
  );
}

async function saveCountry(apple_country: string): Promise<void> {
  if (!settingsSchema.shape.apple_country.safeParse(apple_country).success)
    throw new Error('Enter two letters, such as DE, or leave the field empty.');
  await core.call('settings.update', { apple_country });
}

export function DirectorySettings({ settings }: SettingsSectionProps): ReactNode {
  return (
    <>
      <p className="muted">
        Searches for shows go to these directories. Clear a URL to leave that directory out.
      </p>
      <ServiceUrl label="Apple Podcasts" name="apple_podcasts_url" settings={settings} />
      <DraftField
        label="Country of Apple's store"
        formLabel="Country of Apple's store"
        placeholder="This computer's region"
        saved={settings.apple_country}
        defaultText=""
        save={saveCountry}
      />
      <ServiceUrl label="Podcast Index" name="podcast_index_url" settings={settings} />
    </>
  );
}

export function FreesoundSettings({ settings }: SettingsSectionProps): ReactNode {
  return <ServiceUrl label="Freesound" name="freesound_url" settings={settings} />;
}
