import { Eye, EyeOff, FileAudio, Pencil, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatBytes, formatDuration, plural } from '#shared/format.ts';
import type { PublishedEpisode } from '#shared/publication.ts';
import { compareNames } from '#shared/devices/play-order.ts';
import { act, reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { withPaths } from '../../api/files.ts';
import { useQuery } from '../../api/use-query.ts';
import { IconButton } from '../../components/Button.tsx';
import { EmptyState, Loaded } from '../../components/Screen.tsx';
import { VirtualList } from '../../components/VirtualList.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { TextField } from '../../components/forms/fields.tsx';
import { confirm } from '../../components/overlays/prompts.tsx';
import { useDropTarget } from '../../state/drag.ts';
import { toastError } from '../../state/toasts.ts';
import { formatMoment } from '../../text/dates.ts';
import { editEpisode } from './EpisodeDialog.tsx';

const ROW_HEIGHT = 54;
const SEARCH_FROM = 10;

async function add(show: string, files: File[]): Promise<void> {
  const inOrder = files.toSorted((a, b) => compareNames(a.name, b.name));
  const added = await withPaths(inOrder, (paths) =>
    core.call('publish.addEpisodes', { show, paths }),
  ).catch(reportError);
  if (added?.errors.length)
    toastError(`${plural(added.errors.length, 'file')} could not be added.`, added.errors);
}

async function remove(show: string, { id, details }: PublishedEpisode): Promise<void> {
  const body = 'The next upload removes the episode from the feed. Your own recording stays.';
  if (await confirm({ title: `Delete ${details.title}?`, body, action: 'Delete' }))
    await act('publish.deleteEpisode', { show, episodeId: id });
}

function whyLeftOut({ details: { hidden, publishedAt } }: PublishedEpisode): string {
  if (hidden) return 'Hidden';
  return publishedAt !== null && Date.parse(publishedAt) > Date.now()
    ? 'Scheduled'
    : 'Past the limit';
}

interface RowProps {
  show: string;
  episode: PublishedEpisode;
  isInFeed: boolean;
}

function Row({ show, episode, isInFeed }: RowProps): ReactNode {
  const { id: episodeId, details, audio, durationSeconds, transcripts } = episode;
  const { title, hidden, publishedAt, chapters } = details;
  const facts = [
    publishedAt && formatMoment(publishedAt),
    durationSeconds && formatDuration(durationSeconds),
    audio ? formatBytes(audio.size) : 'at its old host',
    chapters.length > 0 && plural(chapters.length, 'chapter'),
    transcripts.length > 0 && 'transcript',
  ];
  return (
    <div className="row published-episode" role="listitem">
      <div className="pane">
        <strong className="truncate" dir="auto">
          {title}
        </strong>
        <span className="muted small truncate">{facts.filter(Boolean).join(' · ')}</span>
      </div>
      {!isInFeed && <span className="tag">{whyLeftOut(episode)}</span>}
      <IconButton
        icon={Pencil}
        label={`Edit ${title}`}
        onPress={() => editEpisode(show, episode)}
      />
      <IconButton
        icon={hidden ? Eye : EyeOff}
        label={`${hidden ? 'Unhide' : 'Hide'} ${title}`}
        onPress={() =>
          act('publish.updateEpisode', {
            show,
            episodeId,
            details: { ...details, hidden: !hidden },
          })
        }
      />
      <IconButton icon={Trash2} label={`Delete ${title}`} onPress={() => remove(show, episode)} />
    </div>
  );
}

interface ListProps {
  show: string;
  episodes: PublishedEpisode[];
  inFeed: string[] | undefined;
  addButton: ReactNode;
}

function List({ show, episodes, inFeed, addButton }: ListProps): ReactNode {
  const [search, setSearch] = useState('');
  const wanted = search.trim().toLowerCase();
  const found = episodes.filter(({ details }) => details.title.toLowerCase().includes(wanted));
  const listed = inFeed && new Set(inFeed);
  return (
    <>
      <div className="row published-tools">
        {addButton}
        {episodes.length >= SEARCH_FROM || search !== '' ? (
          <TextField label="Find by title" value={search} onChange={setSearch} />
        ) : (
          <span className="muted">or drop them here</span>
        )}
      </div>
      {found.length === 0 && <p className="muted published-tools">No title has these words.</p>}
      <VirtualList aria-label="Episodes" items={found} rowHeight={ROW_HEIGHT}>
        {(episode) => (
          <Row
            key={episode.id}
            show={show}
            episode={episode}
            isInFeed={listed?.has(episode.id) ?? true}
          />
        )}
      </VirtualList>
    </>
  );
}

export function Episodes({ show, inFeed }: Pick<ListProps, 'show' | 'inFeed'>): ReactNode {
  const drop = useDropTarget(({ files }) => files && add(show, files));
  const addButton = (
    <FileButton icon={Plus} many onFiles={(files) => add(show, files)}>
      Add recordings…
    </FileButton>
  );
  const empty = (
    <EmptyState icon={FileAudio} title="Drop your recordings here" actions={addButton}>
      Title, length and chapters are read from each file. Podferry works on a copy.
    </EmptyState>
  );
  return (
    <div className="pane" {...drop}>
      <Loaded query={useQuery('publish.episodes', { show })} what="the episodes" empty={empty}>
        {(episodes) => (
          <List show={show} episodes={episodes} inFeed={inFeed} addButton={addButton} />
        )}
      </Loaded>
    </div>
  );
}
