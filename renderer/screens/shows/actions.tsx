import {
  ArrowDownToLine,
  CheckCheck,
  History,
  Info,
  RefreshCw,
  Scissors,
  Settings2,
  Stethoscope,
  Trash2,
} from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import type { Show } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { ExternalLink, Notes } from '../../components/Notes.tsx';
import { Toggle } from '../../components/forms/fields.tsx';
import { FormDialog, openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { actionsOf, type Action } from '../../components/overlays/Menu.tsx';
import { isOpen, navigate } from '../../state/navigation.ts';
import { toast, toastError } from '../../state/toasts.ts';
import { formatMoment } from '../../text/dates.ts';
import { sendActions } from '../device/send.tsx';
import { changeEpisodes } from '../episodes/undo.ts';
import { openFeedHealth } from '../health/FeedHealth.tsx';
import { openShowSettings } from '../show-settings/ShowSettings.tsx';

export async function refreshShows(showId?: string): Promise<void> {
  const result = await act('shows.refresh', { showId });
  if (!result) return;
  const { newEpisodes, errors } = result;
  if (errors.length > 0)
    toastError(
      `${plural(errors.length, 'show')} could not be refreshed.`,
      errors.map(({ message }) => message),
    );
  if (newEpisodes > 0) toast(`${plural(newEpisodes, 'new episode')}.`);
  else if (errors.length === 0) toast('No new episodes.');
}

export async function loadOlder(showId: string): Promise<void> {
  const result = await act('shows.loadOlder', { showId });
  if (!result) return;
  const { newEpisodes } = result;
  toast(newEpisodes > 0 ? `Loaded ${plural(newEpisodes, 'older episode')}.` : 'No older episodes.');
}

export async function downloadNew(showId?: string): Promise<void> {
  const report = await act('downloads.fetch', { showId, choice: 'new' });
  if (!report) return;
  const { downloaded, errors } = report;
  if (errors.length > 0)
    toastError(
      `${plural(errors.length, 'download')} failed.`,
      errors.map(({ title, message }) => `${title}: ${message}`),
    );
  else
    toast(
      downloaded > 0 ? `Downloaded ${plural(downloaded, 'episode')}.` : 'Nothing new to download.',
    );
}

async function markAllPlayed(showId: string): Promise<void> {
  const ids = await act('episodes.ids', { showId, filter: 'unplayed' });
  if (ids) await changeEpisodes(ids, 'played');
}

function UnsubscribeDialog({ show, close }: { show: Show; close: () => void }): ReactNode {
  const [deleteFiles, setDeleteFiles] = useState(false);
  async function unsubscribe(): Promise<void> {
    const { deletedFiles } = await core.call('shows.unsubscribe', { showId: show.id, deleteFiles });
    close();
    if (isOpen('show', show.id)) navigate('shows');
    toast(
      `Unsubscribed from ${show.title}${deletedFiles > 0 ? `, and deleted ${plural(deletedFiles, 'file')}` : ''}.`,
    );
  }
  return (
    <FormDialog
      title={`Unsubscribe from ${show.title}?`}
      submitLabel="Unsubscribe"
      danger
      onSubmit={unsubscribe}
    >
      <p>
        Its episodes leave your devices at their next sync, pinned ones too.{' '}
        {show.url === null
          ? 'Files that you imported cannot be downloaded again.'
          : 'Subscribing again restores your played marks.'}
      </p>
      {show.downloadedCount > 0 && (
        <Toggle
          label={`Also delete ${plural(show.downloadedCount, 'downloaded file')}`}
          value={deleteFiles}
          onChange={setDeleteFiles}
        />
      )}
    </FormDialog>
  );
}

function AboutShow({ show }: { show: Show }): ReactNode {
  return (
    <Sheet title={show.title}>
      {show.description && <Notes html={show.description} />}
      <ExternalLink href={show.link}>Website</ExternalLink>
      {show.url && <code className="muted">{show.url}</code>}
      {show.refreshedAt && <p className="muted">Refreshed {formatMoment(show.refreshedAt)}</p>}
    </Sheet>
  );
}

export function showActions(show: Show, devices: readonly Device[]): Action[] {
  const hasFeed = show.url !== null;
  return actionsOf(
    hasFeed && { label: 'Refresh', icon: RefreshCw, run: () => refreshShows(show.id) },
    hasFeed && {
      label: 'Download new episodes',
      icon: ArrowDownToLine,
      run: () => downloadNew(show.id),
    },
    show.hasOlderPages && {
      label: 'Load older episodes',
      icon: History,
      run: () => loadOlder(show.id),
    },
    ...sendActions(devices, { showIds: [show.id] }),
    show.unplayedCount > 0 && {
      label: 'Mark all as played',
      icon: CheckCheck,
      run: () => markAllPlayed(show.id),
    },
    hasFeed && {
      label: 'About this show',
      icon: Info,
      run: () => openDialog(() => <AboutShow show={show} />),
    },
    hasFeed && { label: 'Feed health', icon: Stethoscope, run: () => openFeedHealth(show) },
    { label: 'Repeats', icon: Scissors, run: () => navigate('repeats', show.id) },
    hasFeed && { label: 'Show settings…', icon: Settings2, run: () => openShowSettings(show) },
    {
      label: 'Unsubscribe…',
      icon: Trash2,
      danger: true,
      run: () => openDialog((close) => <UnsubscribeDialog show={show} close={close} />),
    },
  );
}
