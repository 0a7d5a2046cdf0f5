import type { ReactNode } from 'react';
import { withFullStop } from '#shared/format.ts';
import { podpingSettings } from '#shared/contract/extras/podping.ts';
import type { Settings } from '#shared/contract/settings.ts';
import { core } from '../../api/core.ts';
import { DraftField } from '../../components/forms/DraftField.tsx';

interface SourceFieldProps {
  label: string;
  name: `podping_${'hive_nodes' | 'trusted_accounts' | 'livewire_url' | 'gossip_url'}`;
  settings: Settings;
  placeholder?: string;
  rows?: number;
}

/** A setting that is a URL or a list, saved by its own button. */
export function SourceField({ name, settings, ...field }: SourceFieldProps): ReactNode {
  const schema = podpingSettings[name];
  const textOf = (value: string | string[]): string =>
    [value].flat().join(field.rows ? '\n' : ', ');
  async function save(value: string): Promise<void> {
    const words = value.split(/[\s,;]+/).filter(Boolean);
    const { data, error } = schema.safeParse(Array.isArray(settings[name]) ? words : value);
    const [issue] = error?.issues ?? [];
    if (issue) {
      const word = words[Number(issue.path[0])];
      throw new Error(
        withFullStop(`${word === undefined ? 'This' : `"${word}"`} ${issue.message}`),
      );
    }
    await core.call('settings.update', { [name]: data });
  }
  return (
    <DraftField
      {...field}
      formLabel={field.label}
      saved={textOf(settings[name])}
      defaultText={textOf(schema.parse(undefined))}
      save={save}
    />
  );
}
