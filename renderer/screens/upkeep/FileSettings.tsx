import { useState, type ReactNode } from 'react';
import type { Settings } from '#shared/contract/settings.ts';
import { downloadTemplateProblem } from '#shared/naming/download-template.ts';
import { TOKENS } from '#shared/naming/template.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { SelectField, TextField, Toggle, type Option } from '../../components/fields.tsx';
import { useSubmit } from '../../components/use-submit.ts';
import { toastError } from '../../state/toasts.ts';
import type { SettingsSectionProps } from '../settings/sections.tsx';

const NAMES: Option<Settings['file_names']>[] = [
  { value: 'title', label: "The episode's title" },
  { value: 'template', label: 'A template' },
  { value: 'server', label: "The server's name for the file" },
];

const TAGS: Option<Settings['tag_version']>[] = [
  { value: 'off', label: 'Leave them as they come' },
  { value: 'id3v1', label: 'Rewrite as ID3v1 (drops covers and chapters)' },
  { value: 'id3v2.3', label: 'Rewrite as ID3v2.3' },
  { value: 'id3v2.4', label: 'Rewrite as ID3v2.4' },
];

const TOKEN_LIST = Object.keys(TOKENS).map((token) => `{${token}}`);

core.on('downloads.commandFailed', ({ message }) => toastError(message));

interface SavedTextProps {
  label: string;
  hint: string;
  action: string;
  rows?: number;
  saved: string;
  save: (text: string) => Promise<unknown>;
}

function SavedText({ saved, save, action, ...field }: SavedTextProps): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const { submit, isBusy, error } = useSubmit(async () => {
    await save(draft ?? saved);
    setDraft(null);
  });
  return (
    <form className="field" onSubmit={submit}>
      <TextField {...field} code value={draft ?? saved} onChange={setDraft} error={error} />
      {draft !== null && (
        <div className="row">
          <Button type="submit" isPending={isBusy}>
            {action}
          </Button>
        </div>
      )}
    </form>
  );
}

function saveTemplate(file_name_template: string): Promise<unknown> {
  const problem = downloadTemplateProblem(file_name_template);
  if (problem !== null) throw new Error(problem);
  return core.call('settings.update', { file_name_template });
}

const saveCommand = (text: string): Promise<unknown> =>
  core.call('settings.update', {
    file_command: text.split('\n').flatMap((line) => line.trim() || []),
  });

export function FileSettings({ settings, save }: SettingsSectionProps): ReactNode {
  return (
    <>
      <p className="muted">Names, times and tags apply to what is downloaded from now on.</p>
      <Toggle
        kind="switch"
        label="A subfolder for each show"
        value={settings.show_folders}
        onChange={(on: boolean) => save({ show_folders: on })}
      />
      <SelectField
        label="Name files by"
        options={NAMES}
        value={settings.file_names}
        onChange={(file_names: Settings['file_names']) => save({ file_names })}
      />
      {settings.file_names === 'template' && (
        <SavedText
          label="Name template"
          hint={`It may hold ${TOKEN_LIST.join(', ')}.`}
          action="Save template"
          saved={settings.file_name_template}
          save={saveTemplate}
        />
      )}
      <Toggle
        kind="switch"
        label="Set file times to the publication date"
        value={settings.file_times_published}
        onChange={(on: boolean) => save({ file_times_published: on })}
      />
      <SelectField
        label="Tags of MP3 files"
        hint="Genre, artist and album are set under Upkeep, for all shows or for one."
        options={TAGS}
        value={settings.tag_version}
        onChange={(tag_version: Settings['tag_version']) => save({ tag_version })}
      />
      <Toggle
        kind="switch"
        label="Fetch again when the server's copy is newer"
        hint="Checked daily, for episodes that you have not begun."
        value={settings.refetch_newer}
        onChange={(on: boolean) => save({ refetch_newer: on })}
      />
      <SavedText
        label="Command after each download and deletion"
        hint="The program, then one argument a line; no shell reads it. It also gets “downloaded” or “deleted” and the file's path, and variables such as PODFERRY_TITLE and PODFERRY_SHOW."
        action="Save command"
        rows={3}
        saved={settings.file_command.join('\n')}
        save={saveCommand}
      />
    </>
  );
}
