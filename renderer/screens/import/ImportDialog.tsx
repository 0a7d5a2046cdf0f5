import './import.css';
import { FileUp, FolderOpen } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { DropZone } from 'react-aria-components';
import { AppError, messageOf } from '#shared/errors.ts';
import { act, reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { saveFile, withPaths } from '../../api/files.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { askFolder } from '../../components/overlays/prompts.tsx';
import { offerRestore } from '../settings/BackupSettings.tsx';
import { ImportPreviewDialog, type ImportChoice, type WithPath } from './ImportPreview.tsx';

/** The desktop gives a path, or a file like a browser. */
type Source = File | string;
type Choice = ImportChoice | { backup: Source };

async function inspect(source: Source): Promise<Choice> {
  const withPath: WithPath = (work) =>
    typeof source === 'string' ? work(source) : withPaths([source], ([path = '']) => work(path));
  try {
    return { withPath, preview: await withPath((path) => core.call('imports.preview', { path })) };
  } catch (error) {
    if (error instanceof AppError && error.code === 'is-backup') return { backup: source };
    throw error;
  }
}

async function offer(choice: Choice): Promise<void> {
  if ('backup' in choice) offerRestore(choice.backup);
  else await openDialog(() => <ImportPreviewDialog {...choice} />);
}

function ImportDialog({ done }: { done: (choice: Choice) => void }): ReactNode {
  const places = useQuery('imports.places', {}).data ?? [];
  const [isReading, setReading] = useState(false);
  const [problem, setProblem] = useState<string>();
  const fromFolder = (path: string): Promise<void> => inspect(path).then(done);
  const fromFile = (file: File): void => {
    setReading(true);
    setProblem(undefined);
    void inspect(file)
      .then(done, (error: unknown) => setProblem(withoutFolder(messageOf(error), file.name)))
      .finally(() => setReading(false));
  };
  return (
    <Sheet title="Import shows">
      <DropZone
        className="import-drop stack"
        aria-label="Drop a file to import"
        onDrop={({ items: [item] }) =>
          void (item?.kind === 'file' && item.getFile().then(fromFile))
        }
      >
        <p>Drop an OPML file, AntennaPod's database export or a Podferry backup here.</p>
        <FileButton icon={FileUp} isPending={isReading} onFiles={([file]) => fromFile(file)}>
          Choose a file…
        </FileButton>
      </DropZone>
      {problem && <Notice tone="error">{problem}</Notice>}
      <p className="muted">
        Nearly every podcast app can export OPML. For played marks and positions too, use “All data”
        on Overcast's account page, or “Database export” in AntennaPod's settings.
      </p>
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

/** The folder of a browser's upload would mean nothing to the user. */
function withoutFolder(message: string, name: string): string {
  const at = message.indexOf(`${name}: `);
  return at === -1 ? message : message.slice(at);
}

export async function importShows(): Promise<void> {
  const chosen = await openDialog<Choice>((close) => <ImportDialog done={close} />);
  if (chosen) await offer(chosen);
}

/** For a file that the system asks Podferry to open. */
export async function previewImport(path: string): Promise<void> {
  await inspect(path).then(offer, reportError);
}

export async function exportShows(): Promise<void> {
  const exported = await act('imports.exportOpml', {});
  if (exported) await saveFile('Podferry.opml', exported.opml).catch(reportError);
}
