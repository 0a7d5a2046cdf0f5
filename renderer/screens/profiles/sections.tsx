import type { ComponentType, ReactNode } from 'react';
import { MAX_NAME_BYTES } from '#shared/naming/safe-name.ts';
import { profileSchema, type DeviceProfile } from '#shared/profile.ts';
import { NumberField, TextField, Toggle } from '../../components/fields.tsx';
import { NamePreview } from './NamePreview.tsx';
import { TemplateField } from './TemplateField.tsx';

export interface ProfileSectionProps {
  profile: DeviceProfile;
  change: (fields: Partial<DeviceProfile>) => void;
}

function Identity({ profile, change }: ProfileSectionProps): ReactNode {
  return (
    <div className="profile-pair">
      <TextField label="Name" value={profile.name} onChange={(name) => change({ name })} />
      <TextField
        label="Use for devices whose path contains"
        hint="The label counts too, in any case."
        value={profile.match_path_contains ?? ''}
        onChange={(text) => change({ match_path_contains: text || null })}
      />
    </div>
  );
}

function Naming({ profile, change }: ProfileSectionProps): ReactNode {
  return (
    <>
      <TemplateField
        value={profile.filename_template}
        onChange={(template) => change({ filename_template: template })}
      />
      <NamePreview profile={profile} />
      <div className="profile-pair">
        <div className="stack">
          <Toggle
            label="Plain ASCII only"
            hint="For players that garble accents: é becomes e."
            value={profile.ascii_only}
            onChange={(on: boolean) => change({ ascii_only: on })}
          />
          <Toggle
            label="Use folders, under Podcasts/"
            hint="Otherwise every file goes in the top folder."
            value={profile.preserve_structure}
            onChange={(on: boolean) => change({ preserve_structure: on })}
          />
        </div>
        <NumberField
          label="Longest name"
          hint="In bytes, for each folder and file."
          value={profile.max_filename_length}
          min={profileSchema.shape.max_filename_length.unwrap().minValue ?? 1}
          max={Math.max(MAX_NAME_BYTES, profile.max_filename_length)}
          onChange={(length: number) => change({ max_filename_length: length })}
        />
      </div>
    </>
  );
}

/** The editor, from top to bottom. */
export const PROFILE_SECTIONS: ComponentType<ProfileSectionProps>[] = [Identity, Naming];
