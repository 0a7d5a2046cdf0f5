import { Square, Volume2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { SelectField, Toggle } from '../../components/forms/fields.tsx';
import { SPOKEN_TEMPLATE, TemplateField } from './TemplateField.tsx';
import type { ProfileForm } from './form.ts';
import { useSampleFiles } from './previews.tsx';
import { sampleAnnouncement } from './samples.ts';
import { useSpeech } from './use-speech.ts';

export function Announcements(form: ProfileForm): ReactNode {
  return (
    <>
      <Toggle
        label="Announce each file"
        hint="For players with no screen. A voice speaks first, as loud as the episode and at normal speed."
        {...form.field('announce')}
      />
      <TemplateField kind={SPOKEN_TEMPLATE} {...form.text('announce_template')} />
      <Listen {...form} />
    </>
  );
}

function Listen(form: ProfileForm): ReactNode {
  const files = useSampleFiles(form).files.filter(({ part }) => part?.number !== 1);
  const [episodeId, setEpisodeId] = useState('');
  const file = files.find(({ facts }) => facts.id === episodeId) ?? files[0];
  const { isActive, voice, error, start, stop } = useSpeech();
  if (!file) return null;
  const text = form.problems.announce_template ? '' : sampleAnnouncement(form.usable, file);
  return (
    <div className="column">
      <div className="row announcement-trial">
        <SelectField
          label="Try it with"
          value={file.facts.id}
          onChange={setEpisodeId}
          options={files.map(({ facts }) => ({
            value: facts.id,
            label: `${facts.podcast}: ${facts.title}`,
          }))}
        />
        <Button
          icon={isActive ? Square : Volume2}
          isDisabled={!isActive && text === ''}
          onPress={isActive ? stop : () => start({ text, episodeId: file.facts.id })}
        >
          {isActive ? 'Stop' : 'Listen'}
        </Button>
      </div>
      <p className="muted small" role="status" aria-label="Voice">
        {voice !== null && `Spoken by ${voice}.`}
        {voice === null &&
          (isActive ? 'Preparing the voice…' : 'The feed’s language chooses the voice.')}
      </p>
      {error !== null && (
        <Notice tone="error">The announcement could not be played. {error}</Notice>
      )}
    </div>
  );
}
