import { CheckCheck, History, Inbox, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Count, EmptyState, ScreenHeader } from '../../components/Screen.tsx';
import { navigate } from '../../state/navigation.ts';
import { useJob } from '../../state/progress.ts';
import { addShow } from '../add/AddBox.tsx';
import { EpisodeBrowser } from '../episodes/EpisodeBrowser.tsx';
import { changeEpisodes } from '../episodes/undo.ts';
import { refreshShows } from '../shows/actions.tsx';

const useInboxCount = (): number =>
  useQuery('episodes.list', { view: 'inbox', limit: 1 }).data?.total ?? 0;

export function InboxCount(): ReactNode {
  return <Count value={useInboxCount()} />;
}

export async function clearInbox(): Promise<void> {
  const ids = await act('episodes.ids', { view: 'inbox' });
  if (ids) await changeEpisodes(ids, 'dismiss');
}

export function BrowseButton(): ReactNode {
  return useQuery('shows.list', {}).data?.length === 0 ? (
    <Button onPress={addShow}>Add a show</Button>
  ) : (
    <Button onPress={() => navigate('episodes')}>Browse the episodes</Button>
  );
}

export function InboxScreen(): ReactNode {
  const isEmpty = useInboxCount() === 0;
  const isRefreshing = useJob('refresh') !== undefined;
  const header = (
    <ScreenHeader title="Inbox">
      <Button icon={CheckCheck} isDisabled={isEmpty} onPress={clearInbox}>
        Clear the inbox
      </Button>
      <Button icon={RefreshCw} isPending={isRefreshing} onPress={() => refreshShows()}>
        Refresh all
      </Button>
    </ScreenHeader>
  );
  const empty = (
    <EmptyState icon={Inbox} title="Nothing new" actions={<BrowseButton />}>
      New episodes wait here until you play, queue or remove them.
    </EmptyState>
  );
  return <EpisodeBrowser view="inbox" header={header} empty={empty} />;
}

export function HistoryScreen(): ReactNode {
  const empty = (
    <EmptyState icon={History} title="Nothing heard yet" actions={<BrowseButton />}>
      What you start or finish, here or on a player, is listed with the latest first.
    </EmptyState>
  );
  return <EpisodeBrowser view="history" header={<ScreenHeader title="History" />} empty={empty} />;
}
