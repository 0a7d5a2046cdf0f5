import { useState, type ReactNode } from 'react';
import type { ProfileEntry } from '#shared/contract/profiles.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { toast } from '../../state/toasts.ts';
import { createProfile, removeProfile } from './actions.tsx';
import { setDraft, useDrafts } from './drafts.ts';
import { formOf } from './form.ts';
import { PROFILE_SECTIONS } from './sections.tsx';

interface ProfileEditorProps {
  entry: ProfileEntry;
  select: (name: string) => void;
  tab: string;
  setTab: (title: string) => void;
}

export function ProfileEditor({ entry, select, tab, setTab }: ProfileEditorProps): ReactNode {
  const { name } = entry.profile;
  const draft = useDrafts(({ drafts }) => drafts.get(name));
  // Until the list has caught up with a save, further edits build on what was saved.
  const [saved, setSaved] = useState<{ replaces: ProfileEntry; profile: DeviceProfile }>();
  const stored = saved?.replaces === entry ? saved.profile : entry.profile;
  const profile = draft ?? stored;
  const form = formOf(profile, (fields) => setDraft(name, { ...profile, ...fields }));
  const canSave = Object.keys(form.problems).length === 0;
  const isChanged =
    draft !== undefined && (!canSave || JSON.stringify(draft) !== JSON.stringify(stored));
  const { submit, isBusy, error } = useSubmit(async () => {
    if (!isChanged && entry.problem === null) return;
    await core.call('profiles.save', { profile, previousName: name });
    setSaved({ replaces: entry, profile });
    setDraft(name, null);
    select(profile.name);
    toast(`Saved ${profile.name}.`);
  });
  const section = PROFILE_SECTIONS.find(({ title }) => title === tab) ?? PROFILE_SECTIONS[0];
  const faulty = PROFILE_SECTIONS.filter(
    (each) => each !== section && each.checked.some((field) => field in form.problems),
  );
  return (
    <form className="pane" aria-label="Profile editor" onSubmit={submit}>
      <div className="profile-head">
        <Segments
          label="Options"
          value={section.title}
          onChange={setTab}
          options={PROFILE_SECTIONS.map(({ title }) => ({ value: title, label: title }))}
        />
      </div>
      <div key={section.title} className="pane profile-work">
        <div className="screen-body stack narrow">
          {entry.problem !== null && <Notice tone="warning">{entry.problem}</Notice>}
          <section.Fields {...form} />
        </div>
        {section.Preview && <section.Preview {...form} />}
      </div>
      <div className="screen-notices">
        {error && <Notice tone="error">{error}</Notice>}
        {faulty.length > 0 && (
          <Notice tone="warning">
            Before saving, fix the error under {faulty.map(({ title }) => title).join(' and ')}.
          </Notice>
        )}
      </div>
      <div className="row profile-buttons">
        <Button type="submit" variant="primary" isDisabled={!canSave} isPending={isBusy}>
          Save
        </Button>
        <Button isDisabled={!isChanged} onPress={() => setDraft(name, null)}>
          Discard changes
        </Button>
        <span className="push" />
        <Button variant="quiet" onPress={() => createProfile(select, profile)}>
          Duplicate…
        </Button>
        {entry.origin !== 'built-in' && (
          <Button variant="quiet" onPress={() => removeProfile(entry)}>
            {entry.origin === 'edited' ? 'Restore…' : 'Remove…'}
          </Button>
        )}
      </div>
    </form>
  );
}
