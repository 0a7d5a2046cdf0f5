import type { ReactNode } from 'react';
import { SelectField } from '../components/forms/fields.tsx';
import type { SettingsSectionProps } from '../screens/settings/sections.tsx';
import { speedOptions } from './LevelControls.tsx';

const SKIPS = [5, 10, 15, 30, 45, 60, 90];
const PICTURE_CHOICES = { ask: 'Only for shows that I allow', always: 'Always', never: 'Never' };

export function PlayerSettings({ settings, save, field }: SettingsSectionProps): ReactNode {
  return (
    <>
      <SelectField
        label="Default speed"
        hint="A speed chosen in the player is kept for that show instead."
        value={String(settings.default_speed)}
        options={speedOptions(settings.default_speed)}
        onChange={(speed: string) => save({ default_speed: Number(speed) })}
      />
      {(['back', 'forward'] as const).map((direction) => {
        const name = `skip_${direction}_seconds` as const;
        return (
          <SelectField
            key={name}
            label={`Skip ${direction} by`}
            value={String(settings[name])}
            options={[...new Set([...SKIPS, settings[name]])].map((seconds) => ({
              value: String(seconds),
              label: `${seconds} seconds`,
            }))}
            onChange={(seconds: string) => save({ [name]: Number(seconds) })}
          />
        );
      })}
      <SelectField
        label="Load pictures of people, chapters and notes"
        hint="The servers that hold them can tell when you read or listen. Covers always load."
        options={PICTURE_CHOICES}
        {...field('remote_images')}
      />
    </>
  );
}
