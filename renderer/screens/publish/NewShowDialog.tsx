import { FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import { publishSettingsSchema } from '#shared/publication.ts';
import { core } from '../../api/core.ts';
import { JobBar } from '../../components/JobBar.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { TextField } from '../../components/forms/fields.tsx';
import { useForm } from '../../components/forms/use-form.ts';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { toast } from '../../state/toasts.ts';
import { withSource } from '../feed-tools/sources.ts';

type Start = 'blank' | 'feed';

async function announceRepeats(show: string): Promise<void> {
  const episodes = await core.call('publish.episodes', { show });
  const count = episodes.filter(({ details }) => details.hidden).length;
  if (count > 0) toast(`Hid ${plural(count, 'episode')} with a duplicate guid.`);
}

function NewShow({ from, close }: { from: Start; close: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [feed, setFeed] = useState<string | File>('');
  const { values: settings, field, isValid } = useForm(publishSettingsSchema, { baseUrl: '' });
  async function create(): Promise<void> {
    const { id } = await (from === 'blank'
      ? core.call('publish.create', {
          name,
          details: { title: name, language: navigator.language },
          settings,
        })
      : withSource(
          { label: name, source: feed instanceof File ? feed : { url: feed.trim() } },
          (source) => core.call('publish.createFromFeed', { name, source, settings }),
        ));
    close();
    navigate('publish', id);
    if (from === 'feed') await announceRepeats(id);
  }
  return (
    <FormDialog
      title={from === 'blank' ? 'New show' : 'Start from a feed'}
      submitLabel="Create"
      canSubmit={isValid && name.trim() !== '' && (from === 'blank' || feed !== '')}
      onSubmit={create}
    >
      <TextField label="Name" value={name} onChange={setName} autoFocus />
      {from === 'feed' && (
        <>
          <TextField
            label="The present feed"
            hint="Its guids are kept, so listeners get no episode twice. Its audio stays where it is."
            placeholder="https://"
            value={feed instanceof File ? feed.name : feed}
            onChange={setFeed}
          />
          <div>
            <FileButton icon={FileUp} onFiles={([file]) => setFeed(file)}>
              Choose a file…
            </FileButton>
          </div>
        </>
      )}
      <TextField
        label="Public URL"
        hint="Where your web space will serve the show's folder."
        placeholder="https://example.org/show/"
        {...field('baseUrl')}
      />
      <JobBar job={useJob('publish')} />
    </FormDialog>
  );
}

export function startShow(from: Start): Promise<undefined> {
  return openDialog((close) => <NewShow from={from} close={close} />);
}
