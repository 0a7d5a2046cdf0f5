import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../components/Button.tsx';
import { ScreenHeader } from '../../components/Screen.tsx';
import { refreshShows } from '../shows/actions.tsx';
import { EpisodeBrowser } from './EpisodeBrowser.tsx';

export function EpisodesScreen(): ReactNode {
  const header = (
    <ScreenHeader title="Episodes">
      <Button icon={RefreshCw} onPress={() => refreshShows()}>
        Refresh all
      </Button>
    </ScreenHeader>
  );
  return <EpisodeBrowser header={header} />;
}
