import { profileSchema, type DeviceProfile } from '#shared/devices/profile.ts';
import { fieldProblems } from '../../components/forms/field-problems.ts';
import type { FieldBinding } from '../../components/forms/use-form.ts';
import { SPOKEN_TEMPLATE, templateProblem } from './TemplateField.tsx';

export type Field = keyof typeof profileSchema.shape;
type TextFieldName = {
  [Name in Field]: DeviceProfile[Name] extends string | null ? Name : never;
}[Field];

export interface ProfileForm {
  /** As typed, so it may be invalid. */
  profile: DeviceProfile;
  problems: Partial<Record<Field, string>>;
  /** For previews: a field with a problem has its default. */
  usable: DeviceProfile;
  /** The props that tie an input to one of the profile's fields. */
  field: <Name extends Field>(name: Name) => FieldBinding<DeviceProfile[Name], unknown>;
  /** The same for a text, which is stored as null while empty, if the field allows null. */
  text: (name: TextFieldName) => FieldBinding<string>;
}

export function formOf(
  profile: DeviceProfile,
  change: (fields: Partial<DeviceProfile>) => void,
): ProfileForm {
  const problems: ProfileForm['problems'] = fieldProblems(profileSchema, profile);
  for (const field of ['filename_template', 'title_template'] as const) {
    const problem = profile[field] === null ? null : templateProblem(profile[field]);
    if (problem) problems[field] = problem.message;
  }
  const unspoken = templateProblem(profile.announce_template, SPOKEN_TEMPLATE);
  if (unspoken) problems.announce_template = unspoken.message;
  const valid = Object.entries(profile).filter(([field]) => !(field in problems));
  const usable = profileSchema.parse({
    name: 'Preview',
    filename_template: '{title}',
    ...Object.fromEntries(valid),
  });
  const field: ProfileForm['field'] = (name) => ({
    value: profile[name],
    error: problems[name],
    onChange: (value) => change({ [name]: value }),
  });
  const text: ProfileForm['text'] = (name) => {
    const empty = profileSchema.shape[name].safeParse(null).success ? null : '';
    return {
      ...field(name),
      value: profile[name] ?? '',
      onChange: (typed) => change({ [name]: typed || empty }),
    };
  };
  return { profile, problems, usable, field, text };
}
