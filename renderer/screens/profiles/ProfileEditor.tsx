import type { ReactNode } from 'react';
import type { ProfileEntry } from '#shared/contract/profiles.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { useSubmit } from '../../components/use-submit.ts';
import { toast } from '../../state/toasts.ts';
import { createProfile, removeProfile } from './actions.tsx';
import { setDraft, useDrafts } from './drafts.ts';
import { PROFILE_SECTIONS } from './sections.tsx';
import { templateProblem } from './TemplateField.tsx';

export function ProfileEditor({
  entry,
  select,
}: {
  entry: ProfileEntry;
  select: (name: string) => void;
}): ReactNode {
  const { name } = entry.profile;
  const draft = useDrafts(({ drafts }) => drafts.get(name));
  const profile = draft ?? entry.profile;
  const isChanged = JSON.stringify(profile) !== JSON.stringify(entry.profile);
  const { submit, isBusy, error } = useSubmit(async () => {
    if (!isChanged && entry.problem === null) return;
    await core.call('profiles.save', { profile, previousName: name });
    setDraft(name, null);
    select(profile.name);
    toast(`Saved ${profile.name}.`);
  });
  // Also with no change yet: a number that is being typed counts only once its field is left.
  const canSave = templateProblem(profile.filename_template) === null;
  return (
    <form className="pane" aria-label="Profile editor" onSubmit={submit}>
      <div className="screen-body stack profile-fields">
        {entry.problem !== null && <Notice tone="warning">{entry.problem}</Notice>}
        {PROFILE_SECTIONS.map((Fields, index) => (
          <Fields
            key={index}
            profile={profile}
            change={(fields) => setDraft(name, { ...profile, ...fields })}
          />
        ))}
      </div>
      <div className="screen-notices">{error && <Notice tone="error">{error}</Notice>}</div>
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
