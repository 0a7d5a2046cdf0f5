import type { ReactNode } from 'react';
import { downloadTemplateProblem } from '#shared/naming/download-template.ts';
import { TOKENS } from '#shared/naming/template.ts';
import { core } from '../../api/core.ts';
import { DraftField } from '../../components/forms/DraftField.tsx';
import { SelectField, Toggle } from '../../components/forms/fields.tsx';
import { toastError } from '../../state/toasts.ts';
import type { SettingsSectionProps } from './sections.tsx';

const NAMES = {
  title: "The episode's title",
  template: 'A template',
  server: "The server's name for the file",
};

const TAGS = {
  off: 'Leave them as they come',
  id3v1: 'Rewrite as ID3v1 (drops covers and chapters)',
  'id3v2.3': 'Rewrite as ID3v2.3',
  'id3v2.4': 'Rewrite as ID3v2.4',
};

const TOKEN_LIST = Object.keys(TOKENS).map((token) => `{${token}}`);

core.on('downloads.commandFailed', ({ message }) => toastError(message));

function saveTemplate(file_name_template: string): Promise<unknown> {
  const problem = downloadTemplateProblem(file_name_template);
  if (problem !== null) throw new Error(problem);
  return core.call('settings.update', { file_name_template });
}

const saveCommand = (text: string): Promise<unknown> =>
  core.call('settings.update', {
    file_command: text.split('\n').flatMap((line) => line.trim() || []),
  });

export function FileSettings({ settings, field }: SettingsSectionProps): ReactNode {
  return (
    <>
      <p className="muted">Names, times and tags apply to what is downloaded from now on.</p>
      <Toggle kind="switch" label="A subfolder for each show" {...field('show_folders')} />
      <SelectField label="Name files by" options={NAMES} {...field('file_names')} />
      {settings.file_names === 'template' && (
        <DraftField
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
        {...field('file_times_published')}
      />
      <SelectField
        label="Tags of downloads"
        hint="The version is for MP3. M4A, Ogg, Opus and FLAC get their own kind of tag. Genre, artist and album are set under “Automatic downloads and clean-up”, for all shows or per show."
        options={TAGS}
        {...field('tag_version')}
      />
      <Toggle
        kind="switch"
        label="Fetch again when the server's copy is newer"
        hint="Checked daily, for episodes that you have not begun."
        {...field('refetch_newer')}
      />
      <DraftField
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
