import { useState, type ReactNode } from 'react';
import type { Playlist } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import { safeName } from '#shared/naming/safe-name.ts';
import { core } from '../../api/core.ts';
import { saveFile } from '../../api/files.ts';
import { TextField, Toggle } from '../../components/forms/fields.tsx';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { unquotePath } from '../../components/overlays/prompts.tsx';

function ExportDialog({ playlist, close }: { playlist: Playlist; close: () => void }): ReactNode {
  const [basePath, setBasePath] = useState('');
  const [downloadedOnly, setDownloadedOnly] = useState(false);
  async function save(): Promise<void> {
    const { m3u, files, addresses } = await core.call('playlists.export', {
      playlistId: playlist.id,
      basePath: unquotePath(basePath),
      downloadedOnly,
    });
    if (files + addresses === 0)
      throw new AppError(
        'invalid-input',
        `This playlist has no ${downloadedOnly ? 'downloaded ' : ''}episodes to export.`,
      );
    await saveFile(safeName(playlist.name, '.m3u8', 200), m3u);
    close();
  }
  return (
    <FormDialog title={`Export ${playlist.name}`} submitLabel="Export" onSubmit={save}>
      <TextField
        code
        autoFocus
        label="Base path"
        placeholder="/sdcard/Podcasts"
        hint="Where the other player finds your downloads folder. Leave it empty for this computer."
        value={basePath}
        onChange={setBasePath}
      />
      <Toggle
        label="Only downloaded episodes"
        hint="Otherwise the other episodes are listed by their URL, which for a private feed can hold your key."
        value={downloadedOnly}
        onChange={setDownloadedOnly}
      />
    </FormDialog>
  );
}

export async function exportPlaylist(playlist: Playlist): Promise<void> {
  await openDialog((close) => <ExportDialog playlist={playlist} close={close} />);
}
