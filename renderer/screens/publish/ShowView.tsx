import { ArrowLeft, Server, Trash2, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Publication } from '#shared/publication.ts';
import { succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { ScreenHeader } from '../../components/Screen.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { confirm } from '../../components/overlays/prompts.tsx';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { DetailsForm } from './DetailsForm.tsx';
import { Episodes } from './Episodes.tsx';
import { editHosting } from './HostingDialog.tsx';
import { Preview } from './Preview.tsx';
import { UploadLog } from './UploadLog.tsx';
import { upload } from './upload.ts';

const TABS = ['Episodes', 'Details', 'Log'].map((value) => ({ value, label: value }));

async function remove({ id, details }: Publication): Promise<void> {
  const body =
    "The show's details and Podferry's copies of its files are deleted. Your own recordings, and what was uploaded, stay.";
  if (!(await confirm({ title: `Delete ${details.title}?`, body, action: 'Delete' }))) return;
  if (await succeeds('publish.delete', { show: id })) navigate('publish');
}

export function ShowView({ show }: { show: Publication }): ReactNode {
  const [tab, setTab] = useState('Episodes');
  const preview = useQuery('publish.preview', { show: show.id });
  const isBusy = useJob('publish', show.id) !== undefined;
  const isBlocked = preview.data?.diagnostics.some(({ severity }) => severity === 'error') ?? true;
  return (
    <>
      <ScreenHeader
        title={show.details.title}
        subtitle={preview.data?.feedUrl}
        lead={
          <IconButton icon={ArrowLeft} label="All your shows" onPress={() => navigate('publish')} />
        }
      >
        <IconButton icon={Trash2} label="Delete the show" onPress={() => remove(show)} />
        <Button icon={Server} onPress={() => editHosting(show)}>
          Hosting…
        </Button>
        <Button
          variant="primary"
          icon={Upload}
          isDisabled={isBlocked}
          isPending={isBusy}
          onPress={() => upload(show)}
        >
          Upload
        </Button>
      </ScreenHeader>
      <div className="toolbar">
        <Segments label="Part" value={tab} onChange={setTab} options={TABS} />
      </div>
      <div className="split publication">
        <div className="pane">
          {tab === 'Episodes' && <Episodes show={show.id} inFeed={preview.data?.episodeIds} />}
          {tab === 'Details' && <DetailsForm show={show} />}
          {tab === 'Log' && <UploadLog show={show} />}
        </div>
        <Preview show={show} query={preview} />
      </div>
    </>
  );
}
