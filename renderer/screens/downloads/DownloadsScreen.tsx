import './downloads.css';
import { ArrowDownToLine, Pause, Play, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Download } from '#shared/contract/downloads.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Count, EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { VirtualList } from '../../components/VirtualList.tsx';
import { confirm } from '../../components/overlays/prompts.tsx';
import { navigate } from '../../state/navigation.ts';
import { downloadNew } from '../shows/actions.tsx';
import { DownloadRow } from './DownloadRow.tsx';

const isStopped = ({ state }: Download): boolean => state === 'paused' || state === 'failed';
const idsOf = (downloads: Download[]): { episodeIds: string[] } => ({
  episodeIds: downloads.map(({ episodeId }) => episodeId),
});

async function cancelAll(downloads: Download[]): Promise<void> {
  const question = {
    title: `Cancel ${plural(downloads.length, 'download')}?`,
    body: 'The partly downloaded files are deleted.',
    action: 'Cancel downloads',
  };
  if (await confirm(question)) await act('downloads.cancel', idsOf(downloads));
}

export function DownloadCount(): ReactNode {
  return <Count value={useQuery('downloads.count', {}).data} />;
}

export function DownloadsScreen(): ReactNode {
  const query = useQuery('downloads.list', {});
  const shows = useQuery('shows.list', {}).data;
  const downloads = query.data ?? [];
  const stopped = downloads.filter(isStopped);
  const running = downloads.filter((each) => !isStopped(each));
  const nextSteps = (
    <>
      <Button onPress={() => navigate('episodes')}>Browse the episodes</Button>
      <Button variant="primary" onPress={() => downloadNew()}>
        Download new episodes
      </Button>
    </>
  );
  function renderRow(download: Download): ReactNode {
    const art = shows?.find(({ id }) => id === download.podcastId)?.art ?? null;
    return <DownloadRow key={download.episodeId} download={download} art={art} />;
  }
  const empty = (
    <EmptyState icon={ArrowDownToLine} title="Nothing is downloading" actions={nextSteps}>
      Episodes show here while they download, and leave the list when they finish.
    </EmptyState>
  );
  return (
    <>
      <ScreenHeader title="Downloads">
        {downloads.length > 0 && (
          <>
            <Button
              icon={Pause}
              isDisabled={running.length === 0}
              onPress={() => act('downloads.pause', idsOf(running))}
            >
              Pause all
            </Button>
            <Button
              icon={Play}
              isDisabled={stopped.length === 0}
              onPress={() => act('downloads.start', idsOf(stopped))}
            >
              Resume all
            </Button>
            <Button icon={X} onPress={() => cancelAll(downloads)}>
              Cancel all
            </Button>
          </>
        )}
      </ScreenHeader>
      <Loaded query={query} what="the downloads" empty={empty}>
        {() => (
          <VirtualList
            className="download-list"
            aria-label="Downloads"
            items={downloads}
            rowHeight={64}
          >
            {renderRow}
          </VirtualList>
        )}
      </Loaded>
    </>
  );
}
