import './import.css';
import { FileUp, FolderOpen } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { DropZone } from 'react-aria-components';
import { act, reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { saveFile, withPaths } from '../../api/files.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { askFolder } from '../../components/overlays/prompts.tsx';
import { ImportPreviewDialog, type ImportChoice, type WithPath } from './ImportPreview.tsx';

function ImportDialog({ choose }: { choose: (withPath: WithPath) => Promise<void> }): ReactNode {
  const places = useQuery('imports.places', {}).data ?? [];
  const [isReading, setReading] = useState(false);
  const fromFolder = (path: string): Promise<void> => choose((work) => work(path));
  const fromFile = (file: File): void => {
    setReading(true);
    void choose((work) => withPaths([file], ([path = '']) => work(path)))
      .catch(reportError)
      .finally(() => setReading(false));
  };
  return (
    <Sheet title="Import shows">
      <DropZone
        className="import-drop stack"
        aria-label="Drop an OPML file"
        onDrop={({ items: [item] }) =>
          void (item?.kind === 'file' && item.getFile().then(fromFile))
        }
      >
        <p>Nearly every podcast app can export an OPML file. Drop one here.</p>
        <FileButton icon={FileUp} isPending={isReading} onFiles={([file]) => fromFile(file)}>
          Choose an OPML file…
        </FileButton>
      </DropZone>
      <p className="muted">
        From gPodder or Podcast TUI, played marks, positions, downloads and device profiles come
        along. Their own files are not changed.
      </p>
      {places.map(({ kind, path }) => (
        <Button key={path} icon={FolderOpen} onPress={() => fromFolder(path).catch(reportError)}>
          {kind}, in {path}
        </Button>
      ))}
      <Button
        icon={FolderOpen}
        onPress={() =>
          askFolder({
            title: 'The folder of gPodder or Podcast TUI',
            action: 'Look',
            submit: fromFolder,
          })
        }
      >
        Choose their folder…
      </Button>
    </Sheet>
  );
}

export async function importShows(): Promise<void> {
  const chosen = await openDialog<ImportChoice>((close) => (
    <ImportDialog
      choose={async (withPath) =>
        close({
          withPath,
          preview: await withPath((path) => core.call('imports.preview', { path })),
        })
      }
    />
  ));
  if (chosen) await openDialog(() => <ImportPreviewDialog {...chosen} />);
}

/** For a file that the system asks Podferry to open. */
export async function previewImport(path: string): Promise<void> {
  const preview = await act('imports.preview', { path });
  if (!preview) return;
  await openDialog(() => <ImportPreviewDialog preview={preview} withPath={(work) => work(path)} />);
}

export async function exportShows(): Promise<void> {
  const exported = await act('imports.exportOpml', {});
  if (exported) await saveFile('Podferry.opml', exported.opml).catch(reportError);
}
