import type { ReactNode } from 'react';
import { ServiceAddress } from '../../settings/feed-sections.tsx';
import type { SettingsSectionProps } from '../../settings/sections.tsx';

export function FreesoundSettings({ settings }: SettingsSectionProps): ReactNode {
  return <ServiceAddress label="Freesound" name="freesound_url" saved={settings.freesound_url} />;
}
