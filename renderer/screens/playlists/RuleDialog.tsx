import './playlists.css';
import { useState, type ReactNode } from 'react';
import type { Playlist } from '#shared/contract/playlists.ts';
import { plural } from '#shared/format.ts';
import { playlistRule, type PlaylistRule } from '#shared/playlist-rule.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { AmountField } from '../../components/forms/ParsedField.tsx';
import { PickList } from '../../components/forms/PickList.tsx';
import { SelectField, TextField, Toggle } from '../../components/forms/fields.tsx';
import { useForm } from '../../components/forms/use-form.ts';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { describeEpisode } from '../episodes/EpisodeCells.tsx';
import { SORTS, useTags } from '../episodes/ListControls.tsx';

const PREVIEWED = 4;
/** The first rule has a limit, because a device that follows a playlist downloads all of it. */
const FIRST_RULE = playlistRule.parse({ state: 'unplayed', limit: 25 });

const STATES = { all: 'Any', unplayed: 'Unplayed', started: 'Started', played: 'Played' };

function Preview({ rule }: { rule: PlaylistRule | null }): ReactNode {
  const { data, error } = useQuery('episodes.list', rule && { rule, limit: PREVIEWED });
  const count =
    data && (data.total === 0 ? 'No episode fits this rule yet.' : plural(data.total, 'episode'));
  return (
    <section className="rule-preview" aria-label="Preview">
      <strong role="status">{rule ? (error ?? count) : 'Fix the rule to see its episodes.'}</strong>
      <ol>
        {rule &&
          data?.items.map((episode) => (
            <li key={episode.id} className="row">
              <bdi className="truncate">{episode.title}</bdi>
              <span className="muted small truncate push">
                <bdi>{episode.podcastTitle}</bdi> ·{' '}
                {describeEpisode({ ...episode, sizeBytes: null })}
              </span>
            </li>
          ))}
      </ol>
    </section>
  );
}

function RuleDialog({ playlist, close }: { playlist?: Playlist; close: () => void }): ReactNode {
  const [name, setName] = useState(playlist?.name ?? '');
  const { values: rule, field, isValid } = useForm(playlistRule, playlist?.rule ?? FIRST_RULE);
  const shows = useQuery('shows.list', {}).data?.map(({ id, title }) => ({
    value: id,
    label: title,
  }));
  const tags = useTags().map((tag) => ({ value: tag, label: tag }));

  async function save(): Promise<void> {
    if (playlist) await core.call('playlists.update', { playlistId: playlist.id, name, rule });
    else navigate('playlist', (await core.call('playlists.create', { name, rule })).id);
    close();
  }
  return (
    <FormDialog
      wide
      title={playlist ? 'Edit the rule' : 'New playlist by rule'}
      submitLabel="Save"
      canSubmit={isValid && name.trim() !== ''}
      onSubmit={save}
    >
      <div className="rules-grid">
        <TextField label="Name" value={name} onChange={setName} autoFocus />
        <SelectField label="Order" {...field('order')} options={SORTS} />
        <AmountField label="At most, in episodes" placeholder="No limit" {...field('limit')} />
        <PickList
          legend="From shows (none means all)"
          empty="You have no shows yet."
          options={shows}
          goneLabel="A show that is gone"
          {...field('showIds')}
        />
        <PickList
          legend="Or with tags"
          empty="Tag a show in its settings."
          options={tags}
          {...field('tags')}
        />
        <div className="rule-state">
          <SelectField label="State" {...field('state')} options={STATES} />
          <Toggle label="Only downloaded" {...field('downloaded')} />
          <Toggle label="Only favourites" {...field('favourite')} />
        </div>
        <AmountField
          label="No older than, in days"
          placeholder="No limit"
          {...field('maxAgeDays')}
        />
        <AmountField label="Shortest, in minutes" placeholder="No limit" {...field('minMinutes')} />
        <AmountField label="Longest, in minutes" placeholder="No limit" {...field('maxMinutes')} />
      </div>
      <Preview rule={isValid ? rule : null} />
    </FormDialog>
  );
}

/** Without a playlist, this creates a new playlist. */
export async function editRule(playlist?: Playlist): Promise<void> {
  await openDialog((close) => <RuleDialog playlist={playlist} close={close} />);
}
