import './playlists.css';
import { useState, type ReactNode } from 'react';
import type { Playlist } from '#shared/contract/playlists.ts';
import { plural } from '#shared/format.ts';
import { playlistRule, type PlaylistRule } from '#shared/playlist-rule.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { FormDialog, openDialog } from '../../components/Dialog.tsx';
import { fieldProblems } from '../../components/field-problems.ts';
import { SelectField, TextField, Toggle, type Option } from '../../components/fields.tsx';
import { AMOUNT, ParsedField } from '../../components/ParsedField.tsx';
import { navigate } from '../../state/navigation.ts';
import { PickList, withLeftovers } from '../device/PickList.tsx';
import { describeEpisode } from '../episodes/EpisodeCells.tsx';
import { SORTS, useTags } from '../episodes/ListControls.tsx';

const PREVIEWED = 4;
/** It has a limit, because a device that follows a playlist downloads all of it. */
const FIRST_RULE = playlistRule.parse({ state: 'unplayed', limit: 25 });

const STATES: Option<PlaylistRule['state']>[] = [
  { value: 'all', label: 'Any' },
  { value: 'unplayed', label: 'Unplayed' },
  { value: 'started', label: 'Started' },
  { value: 'played', label: 'Played' },
];

function Preview({ rule }: { rule: PlaylistRule | null }): ReactNode {
  const { data, error } = useQuery('episodes.list', rule && { rule, limit: PREVIEWED });
  const count =
    data && (data.total === 0 ? 'No episode fits this rule yet.' : plural(data.total, 'episode'));
  return (
    <section className="rule-preview" aria-label="Preview">
      <strong role="status">
        {rule ? (error ?? count) : 'Mend the rule to see its episodes.'}
      </strong>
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
  const saved = playlist?.rule ?? FIRST_RULE;
  const [name, setName] = useState(playlist?.name ?? '');
  const [rule, setRule] = useState(saved);
  const shows = useQuery('shows.list', {}).data?.map(({ id, title }) => ({
    value: id,
    label: title,
  }));
  const tags = useTags().map((tag) => ({ value: tag, label: tag }));
  const problems = fieldProblems(playlistRule, rule);
  const isValid = Object.keys(problems).length === 0;
  const set =
    <Key extends keyof PlaylistRule>(key: Key) =>
    (value: PlaylistRule[Key]) =>
      setRule({ ...rule, [key]: value });
  const amount = (
    key: 'maxAgeDays' | 'minMinutes' | 'maxMinutes' | 'limit',
    label: string,
  ): ReactNode => (
    <ParsedField
      notation={AMOUNT}
      label={label}
      placeholder="No limit"
      value={rule[key]}
      error={problems[key]}
      onChange={set(key)}
    />
  );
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
      <div className="rule-grid">
        <TextField label="Name" value={name} onChange={setName} autoFocus />
        <SelectField label="Order" value={rule.order} onChange={set('order')} options={SORTS} />
        {amount('limit', 'At most, in episodes')}
        <PickList
          legend="From shows (none means all)"
          empty="You have no shows yet."
          options={withLeftovers(shows, saved.showIds, 'A show that is gone')}
          picked={rule.showIds}
          onChange={set('showIds')}
        />
        <PickList
          legend="Or with tags"
          empty="Tag a show in its settings."
          options={withLeftovers(tags, saved.tags)}
          picked={rule.tags}
          onChange={set('tags')}
        />
        <div className="rule-state">
          <SelectField label="State" value={rule.state} onChange={set('state')} options={STATES} />
          <Toggle label="Only downloaded" value={rule.downloaded} onChange={set('downloaded')} />
          <Toggle label="Only favourites" value={rule.favourite} onChange={set('favourite')} />
        </div>
        {amount('maxAgeDays', 'No older than, in days')}
        {amount('minMinutes', 'Shortest, in minutes')}
        {amount('maxMinutes', 'Longest, in minutes')}
      </div>
      <Preview rule={isValid ? rule : null} />
    </FormDialog>
  );
}

/** Without a playlist, it makes one. */
export async function editRule(playlist?: Playlist): Promise<void> {
  await openDialog((close) => <RuleDialog playlist={playlist} close={() => close()} />);
}
