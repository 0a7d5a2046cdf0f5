import type { ReactNode } from 'react';
import { episodeDetailsSchema, type PublishedEpisode } from '#shared/publication.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { AmountField, ParsedField } from '../../components/forms/ParsedField.tsx';
import { SelectField, TextField, Toggle } from '../../components/forms/fields.tsx';
import { useForm } from '../../components/forms/use-form.ts';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { Attachments } from './Attachments.tsx';
import { OWN_XML_HINT } from './DetailsForm.tsx';
import { TARGET_HINT } from './HostingDialog.tsx';
import { People, Rows, TIME } from './Rows.tsx';

const TYPES = { full: 'Full episode', trailer: 'Trailer', bonus: 'Bonus' };
const NO_CHAPTER = { start: 0, title: '', url: '', img: '', toc: true };
const NO_SOUNDBITE = { startTime: 0, duration: 30, value: '' };

function toLocalInput(time: string | null): string {
  if (time === null) return '';
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

interface EpisodeProps {
  show: string;
  episode: PublishedEpisode;
  close: () => void;
}

function Episode({ show, episode, close }: EpisodeProps): ReactNode {
  const owner = { show, episodeId: episode.id };
  const form = useForm(episodeDetailsSchema, episode.details);
  const { field, values } = form;
  const isThis = ({ id }: PublishedEpisode): boolean => id === episode.id;
  const stored = useQuery('publish.episodes', { show }).data?.find(isThis) ?? episode;
  async function takeChapters(): Promise<void> {
    field('chapters').onChange(
      (await core.call('publish.episodes', { show })).find(isThis)?.details.chapters ?? [],
    );
  }
  async function save(): Promise<void> {
    await core.call('publish.updateEpisode', { ...owner, details: values });
    close();
  }
  return (
    <FormDialog title="Episode" wide submitLabel="Save" canSubmit={form.isValid} onSubmit={save}>
      <TextField label="Title" autoFocus {...field('title')} />
      <TextField label="Notes" rows={5} {...field('description')} />
      <div className="field-grid">
        <TextField
          label="Date"
          hint="Choose a future date to schedule the episode."
          type="datetime-local"
          value={toLocalInput(values.publishedAt)}
          onChange={(text) => field('publishedAt').onChange(new Date(text).toJSON())}
        />
        <SelectField label="Kind" options={TYPES} {...field('type')} />
        <TextField label="Web page" {...field('link')} />
        <AmountField label="Season" {...field('season')} />
        <AmountField label="Number" {...field('number')} />
      </div>
      <Toggle label="Explicit" {...field('explicit')} />
      <Attachments owner={owner} kind="art" label="Choose art…" files={[stored.art]} />
      <Attachments
        owner={owner}
        kind="transcript"
        label="Attach a transcript…"
        files={stored.transcripts}
      />
      <Attachments
        owner={owner}
        kind="chapters"
        label="Read chapters from JSON…"
        onAttached={takeChapters}
      />
      <Rows list={form.list('chapters')} noun="chapter" blank={NO_CHAPTER}>
        {(cell) => (
          <>
            <ParsedField label="Start" notation={TIME} {...cell('start')} />
            <TextField label="Title" {...cell('title')} />
            <TextField label="Link" {...cell('url')} />
            <Toggle label="Listed" {...cell('toc')} />
          </>
        )}
      </Rows>
      <Rows list={form.list('soundbites')} noun="soundbite" blank={NO_SOUNDBITE}>
        {(cell) => (
          <>
            <ParsedField label="Start" notation={TIME} {...cell('startTime')} />
            <ParsedField label="Length" notation={TIME} {...cell('duration')} />
            <TextField label="Title" {...cell('value')} />
          </>
        )}
      </Rows>
      <People list={form.list('people')} />
      <details open={episode.details.target !== '' || episode.details.ownXml !== ''}>
        <summary>Another host, and elements of your own</summary>
        <div className="stack form-more">
          <TextField label="Upload this audio to" hint={TARGET_HINT} code {...field('target')} />
          <TextField
            label="Public URL of that folder"
            code
            {...field('baseUrl')}
            error={form.problemAt('baseUrl')}
          />
          <TextField
            label="Elements of your own"
            hint={OWN_XML_HINT}
            code
            rows={3}
            {...field('ownXml')}
          />
        </div>
      </details>
    </FormDialog>
  );
}

export function editEpisode(show: string, episode: PublishedEpisode): Promise<undefined> {
  return openDialog((close) => <Episode show={show} episode={episode} close={close} />);
}
