import '../sampler.css';
import { ArrowDownToLine } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { EpisodeChapter, EpisodeChapters, EpisodeDetail } from '#shared/contract/library.ts';
import { editSchema } from '#shared/sampler/pack.ts';
import { samplerSpecs } from '#shared/sampler/specs.ts';
import { act, throwFirst } from '../../../api/act.ts';
import { core } from '../../../api/core.ts';
import { useQuery } from '../../../api/use-query.ts';
import { Button } from '../../../components/Button.tsx';
import { JobBar } from '../../../components/JobBar.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { Progress } from '../../../components/Progress.tsx';
import { SelectField, TextField } from '../../../components/forms/fields.tsx';
import { FormDialog, openDialog } from '../../../components/overlays/Dialog.tsx';
import { navigate } from '../../../state/navigation.ts';
import { fractionOf, useDownloadProgress, useJob } from '../../../state/progress.ts';
import { formatTime } from '../../../text/time.ts';
import { isUnderway } from '../../downloads/episode-state.ts';
import { SoundEditor } from '../editor/SoundEditor.tsx';
import { EpisodePicker } from './EpisodePicker.tsx';

const MOMENT_SECONDS = 30;
const NAME_LENGTH = 200;
const NEW = 'new:';

interface Request {
  episodeId: string;
  seconds?: number;
  packId?: string;
}

interface Part {
  label: string;
  title: string | null;
  from: number;
  to: number | null;
}

type TimeRange = Pick<EpisodeChapter, 'title' | 'startSeconds' | 'endSeconds'>;

function partsOf({ chapters, soundbites }: EpisodeChapters): Part[] {
  const named =
    (kind: string) =>
    ({ title, startSeconds: from, endSeconds: to }: TimeRange): Part => ({
      label: `${kind} at ${formatTime(from, 0)}${title ? `: ${title}` : ''}`,
      title,
      from,
      to,
    });
  return [
    { label: 'The whole episode', title: null, from: 0, to: null },
    ...soundbites.map(named('Soundbite')),
    ...chapters.filter(({ toc }) => toc).map(named('Chapter')),
  ];
}

function Missing({ episode }: { episode: EpisodeDetail }): ReactNode {
  const progress = useDownloadProgress(episode.id);
  const error = useQuery('downloads.list', {}).data?.find(
    ({ episodeId }) => episodeId === episode.id,
  )?.error;
  const episodeIds = [episode.id];
  if (isUnderway(episode))
    return (
      <div className="row job-bar">
        <span className="muted">Downloading…</span>
        <Progress label="Downloading" fraction={fractionOf(progress)} />
        <Button onPress={() => act('downloads.cancel', { episodeIds })}>Stop</Button>
      </div>
    );
  return (
    <Notice
      tone={error ? 'error' : 'info'}
      actions={
        <Button icon={ArrowDownToLine} onPress={() => act('downloads.start', { episodeIds })}>
          Download
        </Button>
      }
    >
      {error ?? 'Download the episode to see its waveform.'}
    </Notice>
  );
}

function EpisodeDialog({
  first,
  seconds,
  packId,
  close,
}: Request & { first: EpisodeDetail; close: () => void }): ReactNode {
  const episodeId = first.id;
  const { data: episode = first } = useQuery('episodes.get', { episodeId });
  const { data: found } = useQuery('episodes.chapters', { episodeId });
  const { data: packs } = useQuery('packs.list', {});
  const [edit, setEdit] = useState(() =>
    editSchema.parse(seconds === undefined ? {} : { from: seconds, to: seconds + MOMENT_SECONDS }),
  );
  const [name, setName] = useState<string>();
  const [chosen, choose] = useState(packId);
  const [picks, setPicks] = useState(0);
  const parts = partsOf(found ?? { chapters: [], soundbites: [] });
  const part = parts.find(({ from, to }) => from === edit.from && to === edit.to);
  const targets = [
    ...(packs ?? []).map(({ id, name: label }) => ({ value: id, label })),
    ...samplerSpecs().map((spec) => ({
      value: NEW + spec.id,
      label: `New pack for ${spec.name}${spec.unverified ? ' (unverified)' : ''}`,
    })),
  ];
  const target = chosen ?? targets[0]?.value ?? '';
  const shownName = name ?? (part?.title ?? episode.title).slice(0, NAME_LENGTH);
  const job = useJob('sampler', target);

  function pick(label: string): void {
    const { from, to } = parts.find((each) => each.label === label) ?? edit;
    setEdit({ ...edit, from, to });
    setPicks(picks + 1);
  }
  async function add(): Promise<void> {
    const newPack = {
      name: episode.podcastTitle.slice(0, NAME_LENGTH),
      device: target.slice(NEW.length),
    };
    const into = target.startsWith(NEW) ? (await core.call('packs.create', newPack)).id : target;
    choose(into);
    const { errors } = await core.call('packs.addEpisode', {
      packId: into,
      episodeId,
      name: shownName,
      edit,
    });
    throwFirst(errors);
    close();
    navigate('sampler', into);
  }
  return (
    <FormDialog
      wide
      title={episode.title}
      submitLabel="Add to pack"
      canSubmit={packs !== undefined && shownName.trim() !== ''}
      onSubmit={add}
    >
      <div className="episode-fields">
        <TextField label="Name" value={shownName} onChange={setName} />
        <SelectField
          label="Part"
          value={part?.label ?? ''}
          onChange={pick}
          options={[
            ...(part ? [] : [{ value: '', label: 'The selection' }]),
            ...parts.map(({ label }) => ({ value: label, label })),
          ]}
        />
        {packId === undefined && (
          <SelectField label="Pack" value={target} onChange={choose} options={targets} />
        )}
      </div>
      {episode.file === null ? (
        <Missing episode={episode} />
      ) : (
        <SoundEditor key={picks} soundRef={{ episodeId }} edit={edit} setEdit={setEdit} />
      )}
      <JobBar job={job} />
    </FormDialog>
  );
}

export async function cutEpisode(request: Request): Promise<void> {
  const first = await act('episodes.get', { episodeId: request.episodeId });
  if (first)
    await openDialog((close) => <EpisodeDialog {...request} first={first} close={close} />);
}

export async function addEpisode(packId: string): Promise<void> {
  const episodeId = await openDialog<string>((close) => <EpisodePicker close={close} />);
  if (episodeId !== undefined) await cutEpisode({ episodeId, packId });
}
