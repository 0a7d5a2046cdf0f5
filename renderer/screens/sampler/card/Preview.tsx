import { useEffect, useState, type ReactNode } from 'react';
import type { CardSound } from '#shared/contract/extras/sampler.ts';
import { layOutPack } from '#shared/sampler/layout.ts';
import type { Pack } from '#shared/sampler/pack.ts';
import { act, succeeds } from '../../../api/act.ts';
import { cancelJobs } from '../../../api/cancel-jobs.ts';
import { useQuery } from '../../../api/use-query.ts';
import { JobBar } from '../../../components/JobBar.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { Loaded } from '../../../components/Screen.tsx';
import { openDialog, Sheet } from '../../../components/overlays/Dialog.tsx';
import { confirm } from '../../../components/overlays/prompts.tsx';
import { useJob } from '../../../state/progress.ts';
import { toast } from '../../../state/toasts.ts';
import { describeFailure, removeSamples } from '../pack/actions.tsx';
import { CardField } from './CardField.tsx';
import { SoundPlayer } from './SoundPlayer.tsx';

interface FolderSoundsProps {
  folder: string;
  /** Resolves to whether the sound is gone. */
  remove: (sound: CardSound) => Promise<boolean>;
}

function FolderSounds({ folder, remove }: FolderSoundsProps): ReactNode {
  const query = useQuery('cards.sounds', { folder });
  const empty = <p className="muted">There are no WAV or RAW files here.</p>;
  return (
    <Loaded query={query} what="the sounds" empty={empty}>
      {(sounds) => (
        <SoundPlayer
          folder={folder}
          sounds={sounds}
          remove={async (sound) => (await remove(sound)) && query.reload()}
        />
      )}
    </Loaded>
  );
}

function CardPreview(): ReactNode {
  const [folder, setFolder] = useState('');
  async function remove({ path }: CardSound): Promise<boolean> {
    const agreed = await confirm({
      title: `Delete ${path} from the card?`,
      body: 'If it was recorded on the module, this may be the only copy.',
      action: 'Delete',
    });
    return agreed && succeeds('cards.deleteSound', { folder, path });
  }
  return (
    <Sheet title="Preview a card" wide>
      <CardField value={folder} onChange={setFolder} />
      {folder !== '' && <FolderSounds key={folder} folder={folder} remove={remove} />}
    </Sheet>
  );
}

export async function previewCard(): Promise<void> {
  await openDialog(() => <CardPreview />);
}

function Converted({ packId }: { packId: string }): ReactNode {
  const query = useQuery('packs.export', { packId });
  // The export report from before the latest removal.
  const [stale, setStale] = useState<unknown>();
  const job = useJob('sampler', packId);
  async function remove({ path }: CardSound): Promise<boolean> {
    const pack = await act('packs.get', { packId });
    if (!pack) return false;
    const ids = layOutPack(pack)
      .placed.find((file) => file.path === path)
      ?.segments.map(({ id }) => id);
    const samples = pack.samples.filter(({ id }) => ids?.includes(id));
    if (samples.length === 0)
      toast(`${path} is a placeholder. The pack's options can leave it out.`);
    else if (await removeSamples(packId, samples)) {
      setStale(query.data);
      query.reload();
    }
    return false;
  }
  if (query.error === null && query.data === stale)
    return job ? <JobBar job={job} /> : <div className="loading" />;
  return (
    <Loaded query={query} what="the preview">
      {({ folder, errors }) => (
        <>
          {errors.length > 0 && (
            <Notice tone="error" details={errors.map(describeFailure)}>
              These are left out:
            </Notice>
          )}
          <FolderSounds folder={folder} remove={remove} />
        </>
      )}
    </Loaded>
  );
}

export function PackPreview({ pack }: { pack: Pack }): ReactNode {
  useEffect(() => () => void cancelJobs(pack.id, 'sampler'), [pack.id]);
  return (
    <Sheet title={`Preview of ${pack.name}`} wide>
      <Converted packId={pack.id} />
    </Sheet>
  );
}
