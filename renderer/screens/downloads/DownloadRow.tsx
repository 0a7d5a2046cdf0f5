import { Pause, Play, RotateCw, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Download, DownloadProgress, DownloadState } from '#shared/contract/downloads.ts';
import { formatBytes, formatDuration } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { IconButton } from '../../components/Button.tsx';
import { Byline } from '../../components/Byline.tsx';
import { Cover } from '../../components/Cover.tsx';
import { Progress } from '../../components/Progress.tsx';
import { fractionOf, useDownloadProgress } from '../../state/progress.ts';
import { formatMoment } from '../../text/dates.ts';

export const STATE_LABELS: Record<DownloadState, string> = {
  queued: 'Queued',
  active: 'Downloading',
  waiting: 'Waiting',
  paused: 'Paused',
  failed: 'Failed',
};

function describe(
  { state, retryAt }: Download,
  { receivedBytes, totalBytes, bytesPerSecond }: DownloadProgress,
): string {
  const isMoving = state === 'active' && bytesPerSecond > 0;
  return [
    state === 'waiting' && retryAt ? `Will retry ${formatMoment(retryAt)}` : STATE_LABELS[state],
    receivedBytes > 0 &&
      formatBytes(receivedBytes) + (totalBytes ? ` of ${formatBytes(totalBytes)}` : ''),
    isMoving && `${formatBytes(bytesPerSecond)}/s`,
    isMoving &&
      totalBytes &&
      `${formatDuration(Math.max(0, totalBytes - receivedBytes) / bytesPerSecond)} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function DownloadRow({
  download,
  art,
}: {
  download: Download;
  art: string | null;
}): ReactNode {
  const { episodeId, title, podcastTitle, state, error } = download;
  const live = useDownloadProgress(episodeId);
  const progress = (state === 'active' ? live : undefined) ?? download;
  const target = { episodeIds: [episodeId] };
  return (
    <div role="listitem" className="row tight download-row" data-state={state}>
      <Cover art={art} title={podcastTitle} size={40} />
      <div className="pane">
        <strong className="truncate" dir="auto">
          {title}
        </strong>
        <Byline name={podcastTitle}>{describe(download, progress)}</Byline>
        {error !== null && <span className="small download-error">{error}</span>}
        {state === 'active' || (state !== 'failed' && fractionOf(progress)) ? (
          <Progress label={title} fraction={fractionOf(progress)} />
        ) : null}
      </div>
      {state === 'paused' || state === 'failed' ? (
        <IconButton
          icon={state === 'paused' ? Play : RotateCw}
          label={state === 'paused' ? 'Resume' : 'Retry'}
          onPress={() => act('downloads.start', target)}
        />
      ) : (
        <IconButton icon={Pause} label="Pause" onPress={() => act('downloads.pause', target)} />
      )}
      <IconButton icon={X} label="Cancel" onPress={() => act('downloads.cancel', target)} />
    </div>
  );
}
