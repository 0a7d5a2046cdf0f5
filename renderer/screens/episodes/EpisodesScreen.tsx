import { RefreshCw } from 'lucide-react';
import { useDeferredValue, type ReactNode } from 'react';
import { useShows } from '../../api/queries.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { ScreenHeader } from '../../components/Screen.tsx';
import { navigate, useNavigation } from '../../state/navigation.ts';
import { refreshShows } from '../shows/actions.tsx';
import { EpisodeBrowser } from './EpisodeBrowser.tsx';

const MOST_SHOWS = 4;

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

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

export function SearchScreen(): ReactNode {
  const search = useDeferredValue(useNavigation((state) => state.search));
  const words = fold(search).split(/\s+/);
  const shows =
    useShows().data?.filter(({ title }) => words.every((word) => fold(title).includes(word))) ?? [];
  const header = (
    <>
      <ScreenHeader title={`Results for “${search}”`} />
      {shows.length > 0 && (
        <ul className="row wrap found-shows" aria-label="Matching shows">
          {shows.slice(0, MOST_SHOWS).map(({ id, art, title }) => (
            <li key={id}>
              <Button onPress={() => navigate('show', id)}>
                <Cover art={art} title={title} size={18} />
                <span className="truncate" dir="auto">
                  {title}
                </span>
              </Button>
            </li>
          ))}
        </ul>
      )}
    </>
  );
  return <EpisodeBrowser header={header} search={search} />;
}
