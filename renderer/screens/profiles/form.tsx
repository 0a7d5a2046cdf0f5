import type { ReactNode } from 'react';
import { profileSchema, type DeviceProfile } from '#shared/profile.ts';
import { fieldProblems } from '../../components/field-problems.ts';
import { SelectField, TextField, Toggle, type Option } from '../../components/fields.tsx';
import { AMOUNT, ParsedField, type Notation } from '../../components/ParsedField.tsx';
import { templateProblem } from './TemplateField.tsx';

export type Field = keyof typeof profileSchema.shape;
type FieldOf<Value> = { [Name in Field]: DeviceProfile[Name] extends Value ? Name : never }[Field];

export interface ProfileForm {
  /** As typed, so it may be invalid. */
  profile: DeviceProfile;
  problems: Partial<Record<Field, string>>;
  /** For previews: a field with a problem has its default. */
  usable: DeviceProfile;
  change: (fields: Partial<DeviceProfile>) => void;
}

export function formOf(profile: DeviceProfile, change: ProfileForm['change']): ProfileForm {
  const problems: ProfileForm['problems'] = fieldProblems(profileSchema, profile);
  for (const field of ['filename_template', 'title_template'] as const) {
    const problem = profile[field] === null ? null : templateProblem(profile[field]);
    if (problem) problems[field] = problem.message;
  }
  const sound = Object.entries(profile).filter(([field]) => !(field in problems));
  const usable = profileSchema.parse({
    name: 'Preview',
    filename_template: '{title}',
    ...Object.fromEntries(sound),
  });
  return { profile, problems, usable, change };
}

interface Bound<Name> {
  form: ProfileForm;
  field: Name;
  label: string;
  hint?: string;
}

export function Flag({ form, field, ...words }: Bound<FieldOf<boolean>>): ReactNode {
  const change = (on: boolean): void => form.change({ [field]: on });
  return <Toggle {...words} value={form.profile[field]} onChange={change} />;
}

export function Choice<Name extends FieldOf<string>>({
  form,
  field,
  choices,
  ...words
}: Bound<Name> & { choices: Record<DeviceProfile[Name], string> }): ReactNode {
  const options: Option<string>[] = Object.entries<string>(choices).map(([value, label]) => ({
    value,
    label,
  }));
  const change = (value: string): void => form.change({ [field]: value });
  return <SelectField {...words} options={options} value={form.profile[field]} onChange={change} />;
}

export function Parsed<Value>({
  form,
  field,
  ...rest
}: Bound<FieldOf<Value>> & { notation: Notation<Value>; placeholder?: string }): ReactNode {
  return (
    <ParsedField
      {...rest}
      value={form.profile[field] as Value}
      error={form.problems[field]}
      onChange={(value) => form.change({ [field]: value })}
    />
  );
}

/** The placeholder says what an empty field means. */
export function Amount(props: Bound<FieldOf<number | null>> & { placeholder?: string }): ReactNode {
  return <Parsed {...props} notation={AMOUNT} />;
}

export function Text({
  form,
  field,
  ...rest
}: Bound<FieldOf<string | null>> & { placeholder?: string; code?: boolean }): ReactNode {
  const empty = profileSchema.shape[field].safeParse(null).success ? null : '';
  return (
    <TextField
      {...rest}
      value={form.profile[field] ?? ''}
      error={form.problems[field]}
      onChange={(text) => form.change({ [field]: text || empty })}
    />
  );
}
