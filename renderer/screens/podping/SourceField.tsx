import { useState, type ReactNode } from 'react';
import { withFullStop } from '#shared/format.ts';
import { podpingSettings } from '#shared/contract/podping.ts';
import type { Settings } from '#shared/contract/settings.ts';
import { core } from '../../api/core.ts';
import { TextField } from '../../components/fields.tsx';
import { useSubmit } from '../../components/use-submit.ts';
import { DraftButtons } from '../settings/feed-sections.tsx';

interface SourceFieldProps {
  label: string;
  name: `podping_${'hive_nodes' | 'trusted_accounts' | 'livewire_url' | 'gossip_url'}`;
  all: Settings;
  placeholder?: string;
  rows?: number;
}

/** A setting that is an address or a list, saved by its own button. */
export function SourceField({ name, all, ...field }: SourceFieldProps): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const schema = podpingSettings[name];
  const textOf = (value: string | string[]): string =>
    [value].flat().join(field.rows ? '\n' : ', ');
  const saved = textOf(all[name]);
  const value = draft ?? saved;
  const submission = useSubmit(async () => {
    const words = value.split(/[\s,;]+/).filter(Boolean);
    const { data, error } = schema.safeParse(Array.isArray(all[name]) ? words : value);
    const [issue] = error?.issues ?? [];
    if (issue) {
      const word = words[Number(issue.path[0])];
      throw new Error(
        withFullStop(`${word === undefined ? 'This' : `"${word}"`} ${issue.message}`),
      );
    }
    await core.call('settings.update', { [name]: data });
    setDraft(null);
  });
  return (
    <form className="field" aria-label={field.label} onSubmit={submission.submit}>
      <TextField
        {...field}
        code
        value={value}
        onChange={setDraft}
        error={draft !== null && submission.error}
      />
      <DraftButtons
        value={value}
        saved={saved}
        usual={textOf(schema.parse(undefined))}
        isBusy={submission.isBusy}
        onDraft={setDraft}
      />
    </form>
  );
}
