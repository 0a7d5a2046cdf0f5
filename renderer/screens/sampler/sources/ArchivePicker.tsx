import { useMemo, useState, type ReactNode } from 'react';
import type { ArchiveContents, CatalogueEntry } from '#shared/contract/extras/sounds.ts';
import { formatBytes, plural } from '#shared/format.ts';
import { core } from '../../../api/core.ts';
import { Notice } from '../../../components/Notice.tsx';
import { FormDialog } from '../../../components/overlays/Dialog.tsx';
import { SoundList } from './SoundList.tsx';
import { addLabel, SourceJobBar, useAdding, type SourceProps } from './adding.tsx';
import { useSoundPreview } from './use-sound-preview.ts';

const MAX_LISTED = 100;

interface ArchivePickerProps extends SourceProps {
  entry: CatalogueEntry;
  contents: ArchiveContents;
}

export function ArchivePicker({
  packId,
  entry: { key, name },
  contents,
  onAdded,
}: ArchivePickerProps): ReactNode {
  const { sounds, notes, leftOut } = contents;
  const [picked, setPicked] = useState<ReadonlySet<string>>(new Set());
  const [filter, setFilter] = useState('');
  const preview = useSoundPreview();
  const report = useAdding(packId, `archive:${key}`);
  const rows = useMemo(
    () =>
      sounds
        .filter(({ path }) => path.toLowerCase().includes(filter.trim().toLowerCase()))
        .map(({ path, bytes }) => ({
          id: path,
          name: path.slice(path.lastIndexOf('/') + 1),
          detail: path.slice(0, Math.max(path.lastIndexOf('/'), 0)),
          aside: formatBytes(bytes),
        })),
    [sounds, filter],
  );
  async function add(): Promise<void> {
    preview.stop();
    await report(core.call('catalogue.addToPack', { packId, key, paths: [...picked] }));
    onAdded();
  }
  return (
    <FormDialog
      wide
      title={name}
      submitLabel={addLabel(picked.size)}
      canSubmit={picked.size > 0}
      onSubmit={add}
    >
      <SoundList
        rows={rows}
        picked={picked}
        onPick={setPicked}
        playing={preview.playing}
        onPlay={(path) => preview.toggle(path, { key, path })}
      >
        <span className="muted small push">{plural(rows.length, 'sound')}</span>
        <input
          type="search"
          className="input"
          placeholder="Filter"
          aria-label="Filter by name or folder"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
      </SoundList>
      {notes.length === 0 && (
        <p className="muted small">
          The archive has no licence or readme. Its publisher&rsquo;s terms still apply.
        </p>
      )}
      {notes.map(({ path, text }) => (
        <details key={path} className="sound-note">
          <summary>
            <bdi>{path}</bdi> <span className="muted">goes into the credits</span>
          </summary>
          <pre tabIndex={0}>
            {text ?? 'This file is not short plain text, so the credits list only its name.'}
          </pre>
        </details>
      ))}
      {leftOut.length > 0 && (
        <Notice tone="warning" details={leftOut.slice(0, MAX_LISTED)}>
          Not all of the archive was unpacked.
          {leftOut.length > MAX_LISTED && ` These are the first of ${leftOut.length} files.`}
        </Notice>
      )}
      {preview.error && <Notice tone="error">{preview.error}</Notice>}
      <SourceJobBar kind="sampler" subject={packId} />
    </FormDialog>
  );
}
