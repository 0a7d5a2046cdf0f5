import './sampler.css';
import { AudioWaveform, Headphones, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import { samplerSpecs } from '#shared/sampler/specs.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { TextField } from '../../components/forms/fields.tsx';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { previewCard } from './card/Preview.tsx';
import { DeviceField, FIRST_DEVICE } from './devices.tsx';
import { PackView } from './pack/PackView.tsx';

function NewPack({ close }: { close: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [device, setDevice] = useState(FIRST_DEVICE);
  async function create(): Promise<void> {
    const { id } = await core.call('packs.create', { name, device });
    close();
    navigate('sampler', id);
  }
  return (
    <FormDialog
      title="New pack"
      submitLabel="Create"
      canSubmit={name.trim() !== ''}
      onSubmit={create}
    >
      <TextField label="Name" value={name} onChange={setName} autoFocus />
      <DeviceField value={device} onChange={setDevice} />
    </FormDialog>
  );
}

function Packs(): ReactNode {
  const query = useQuery('packs.list', {});
  const newPack = (
    <Button
      variant="primary"
      icon={Plus}
      onPress={() => openDialog((close) => <NewPack close={close} />)}
    >
      New pack
    </Button>
  );
  const empty = (
    <EmptyState icon={AudioWaveform} title="Fill a sampler's card" actions={newPack}>
      A pack gathers moments of episodes and your own sounds, and turns them into the files that a
      hardware sampler reads.
    </EmptyState>
  );
  return (
    <>
      <ScreenHeader title="Sampler" subtitle={query.data && plural(query.data.length, 'pack')}>
        <Button icon={Headphones} onPress={previewCard}>
          Preview a card
        </Button>
        {query.data?.length !== 0 && newPack}
      </ScreenHeader>
      <Loaded query={query} what="the packs" empty={empty}>
        {(packs) => (
          <div className="screen-body">
            <ul className="cards" aria-label="Packs">
              {packs.map(({ id, name, device, sampleCount }) => (
                <li key={id}>
                  <button onClick={() => navigate('sampler', id)}>
                    <AudioWaveform aria-hidden />
                    <strong className="truncate" dir="auto">
                      {name}
                    </strong>
                    <span className="muted truncate">
                      {samplerSpecs().find((spec) => spec.id === device)?.name ?? device} ·{' '}
                      {plural(sampleCount, 'sound')}
                    </span>
                  </button>
                </li>
              ))}
            </ul>
          </div>
        )}
      </Loaded>
    </>
  );
}

/** With an id it shows that pack, and without one all of them. */
export function SamplerScreen({ id }: { id: string }): ReactNode {
  return id === '' ? <Packs /> : <PackView packId={id} />;
}
