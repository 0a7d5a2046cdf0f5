import './sources.css';
import { Download, FileUp, ListChecks, Plus, Trash2 } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import {
  catalogueEntrySchema,
  type CatalogueEntry,
  type CatalogueImport,
} from '#shared/contract/extras/sounds.ts';
import { plural } from '#shared/format.ts';
import { act, reportError } from '../../../api/act.ts';
import { core } from '../../../api/core.ts';
import { withPaths } from '../../../api/files.ts';
import { useQuery } from '../../../api/use-query.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { FileButton } from '../../../components/forms/FileButton.tsx';
import { TextField } from '../../../components/forms/fields.tsx';
import { useSubmit } from '../../../components/forms/use-submit.ts';
import { useTask } from '../../../components/forms/use-task.ts';
import { FormDialog, openDialog, Sheet } from '../../../components/overlays/Dialog.tsx';
import { confirm } from '../../../components/overlays/prompts.tsx';
import { useJob } from '../../../state/progress.ts';
import { toast } from '../../../state/toasts.ts';
import { ArchivePicker } from './ArchivePicker.tsx';
import { SourceJobBar, type SourceProps } from './adding.tsx';

function NewEntry({ close }: { close: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [url, setUrl] = useState('');
  async function add(): Promise<void> {
    if (!catalogueEntrySchema.shape.url.safeParse(url).success)
      throw new Error('Enter the full URL, starting with https:// or http://.');
    await core.call('catalogue.add', { name, url });
    close();
  }
  return (
    <FormDialog
      title="Add a sample pack"
      submitLabel="Add"
      canSubmit={name.trim() !== '' && url.trim() !== ''}
      onSubmit={add}
    >
      <TextField label="Name" value={name} onChange={setName} autoFocus />
      <TextField label="URL of the ZIP archive" code value={url} onChange={setUrl} />
    </FormDialog>
  );
}

function EntryRow({
  entry,
  packId,
  onAdded,
}: SourceProps & { entry: CatalogueEntry & { isFetched: boolean } }): ReactNode {
  const { key, name, url, isFetched } = entry;
  const job = useJob('sounds', `archive:${key}`);
  const row = useRef<HTMLLIElement>(null);
  const { submit, isBusy, error } = useSubmit(async () => {
    // A download goes on after the dialog is closed, and then ends in a toast.
    const contents = await core.call('catalogue.fetch', { key }).catch((failure: unknown) => {
      if (!row.current) reportError(failure);
      throw failure;
    });
    if (!row.current) {
      toast(`${name} is downloaded.`);
      return;
    }
    const isAdded = await openDialog<boolean>((close) => (
      <ArchivePicker
        packId={packId}
        entry={entry}
        contents={contents}
        onAdded={() => close(true)}
      />
    ));
    if (isAdded) onAdded();
  });
  async function remove(): Promise<void> {
    const body = `It leaves the catalogue${isFetched ? ', and its download is deleted' : ''}. Sounds in your packs stay.`;
    if (await confirm({ title: `Remove ${name}?`, body, action: 'Remove' }))
      await act('catalogue.remove', { key });
  }
  return (
    <li ref={row} className="column catalogue-entry">
      <div className="row">
        <span className="pane">
          <bdi className="truncate" title={name}>
            {name}
          </bdi>
          <span className="truncate muted small" title={url}>
            {url}
          </span>
        </span>
        {isFetched && <span className="tag">Downloaded</span>}
        <Button
          icon={isFetched ? ListChecks : Download}
          aria-label={isFetched ? `Choose sounds of ${name}` : `Download ${name}`}
          isPending={isBusy || job !== undefined}
          onPress={() => submit()}
        >
          {isFetched ? 'Choose sounds' : job ? 'Downloading…' : 'Download'}
        </Button>
        <IconButton
          icon={Trash2}
          label={`Remove ${name}`}
          isDisabled={job !== undefined}
          onPress={remove}
        />
      </div>
      {!isFetched && <SourceJobBar subject={`archive:${key}`} />}
      {error && <Notice tone="error">{error}</Notice>}
    </li>
  );
}

function ImportReport({ added, known, problems }: CatalogueImport): ReactNode {
  return (
    <Notice tone={problems.length > 0 ? 'warning' : 'success'} details={problems}>
      Imported {plural(added, 'sample pack')}.{known > 0 && ` ${known} already here.`}
      {problems.length > 0 && ` ${problems.length} left out.`}
    </Notice>
  );
}

export function CatalogueDialog(props: SourceProps): ReactNode {
  const { data: entries, error } = useQuery('catalogue.list', {});
  const importing = useTask<CatalogueImport>();
  const importFile = (file: File): Promise<void> =>
    importing.run(() =>
      withPaths([file], ([path = '']) => core.call('catalogue.import', { file: path })),
    );
  return (
    <Sheet wide title="Sample packs">
      <div className="row">
        <Button icon={Plus} onPress={() => openDialog((close) => <NewEntry close={close} />)}>
          Add a URL…
        </Button>
        <FileButton icon={FileUp} accept={['.json']} onFiles={([file]) => importFile(file)}>
          Import data.json…
        </FileButton>
      </div>
      {importing.result && <ImportReport {...importing.result} />}
      {importing.error && <Notice tone="error">{importing.error}</Notice>}
      {error && <Notice tone="error">{error}</Notice>}
      {entries?.length === 0 && (
        <p className="sound-list-empty muted">
          Keep the URLs of ZIP sample packs here. Add a URL, or import the list in
          SamplerPrep&rsquo;s data.json.
        </p>
      )}
      {entries && entries.length > 0 && (
        <ul className="bordered divided catalogue" aria-label="Catalogue">
          {entries.map((entry) => (
            <EntryRow key={entry.key} entry={entry} {...props} />
          ))}
        </ul>
      )}
    </Sheet>
  );
}
