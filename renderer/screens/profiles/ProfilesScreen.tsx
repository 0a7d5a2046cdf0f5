import './profiles.css';
import { ClipboardPaste, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProfileEntry, ProfileList } from '#shared/contract/profiles.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { SelectField } from '../../components/forms/fields.tsx';
import { ProfileEditor } from './ProfileEditor.tsx';
import { activateProfile, createProfile, importProfiles } from './actions.tsx';
import { useDrafts } from './drafts.ts';

const ORIGINS = { 'built-in': 'Built in', edited: 'Built in, edited', user: 'Yours' };

interface ProfilesProps {
  list: ProfileList;
  selected: string;
  select: (name: string) => void;
}

function Profiles({ list: { profiles, active }, selected, select }: ProfilesProps): ReactNode {
  const drafts = useDrafts((state) => state.drafts);
  // Kept from one profile to the next, so that they can be compared.
  const [tab, setTab] = useState('');
  const named = (name: string | null): ProfileEntry | undefined =>
    profiles.find(({ profile }) => profile.name === name);
  const current = named(selected) ?? named(active) ?? profiles[0];
  const options = [
    { value: '', label: 'None (library names)' },
    ...profiles.map(({ profile: { name } }) => ({ value: name, label: name })),
  ];
  return (
    <>
      <div className="toolbar">
        <SelectField
          inline
          label="Active profile"
          hint="For devices that neither have a profile nor match one."
          value={active ?? ''}
          options={options}
          onChange={activateProfile}
        />
      </div>
      <div className="split">
        <ul className="profile-list" aria-label="Profiles">
          {profiles.map((entry) => {
            const { name } = entry.profile;
            const notes = [
              entry.problem === null ? ORIGINS[entry.origin] : 'Needs fixing',
              name === active && 'active',
              drafts.has(name) && 'unsaved',
            ];
            return (
              <li key={name}>
                <button aria-current={entry === current || undefined} onClick={() => select(name)}>
                  <bdi className="truncate">{name || 'Unnamed'}</bdi>
                  <span className="muted small truncate">{notes.filter(Boolean).join(' · ')}</span>
                </button>
              </li>
            );
          })}
        </ul>
        {current && (
          <ProfileEditor
            key={current.profile.name}
            entry={current}
            select={select}
            tab={tab}
            setTab={setTab}
          />
        )}
      </div>
    </>
  );
}

export function ProfilesScreen({ id }: { id: string }): ReactNode {
  const [selected, select] = useState(id);
  return (
    <>
      <ScreenHeader
        title="Device profiles"
        subtitle="What a player needs: names, audio, tags, order and playlists."
      >
        <Button icon={ClipboardPaste} onPress={() => importProfiles(select)}>
          Import…
        </Button>
        <Button icon={Plus} onPress={() => createProfile(select)}>
          New profile
        </Button>
      </ScreenHeader>
      <Loaded query={useQuery('profiles.list', {})} what="the profiles">
        {(list) => <Profiles list={list} selected={selected} select={select} />}
      </Loaded>
    </>
  );
}
