import { useDeferredValue, type ReactNode } from 'react';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { ScreenHeader } from '../../components/Screen.tsx';
import { TranscriptHits, useHasTranscriptHits } from '../../player/details/TranscriptHits.tsx';
import { navigate, useNavigation } from '../../state/navigation.ts';
import { EpisodeBrowser } from './EpisodeBrowser.tsx';

const MAX_SHOWS = 6;
const MAX_EPISODES = 1000;

function ShowHits({ search }: { search: string }): ReactNode {
  const ids = new Set(useQuery('shows.matching', { search }).data);
  const shows = useQuery('shows.list', {}).data?.filter(({ id }) => ids.has(id)) ?? [];
  return (
    shows.length > 0 && (
      <ul className="row wrap found-shows" aria-label="Matching shows">
        {shows.slice(0, MAX_SHOWS).map(({ id, art, title }) => (
          <li key={id}>
            <Button onPress={() => navigate('show', id)}>
              <Cover art={art} title={title} size={18} />
              <bdi className="truncate">{title}</bdi>
            </Button>
          </li>
        ))}
      </ul>
    )
  );
}

export function SearchScreen(): ReactNode {
  const search = useDeferredValue(useNavigation((state) => state.search));
  const header = (
    <>
      <ScreenHeader title={`Results for “${search}”`} />
      <ShowHits search={search} />
    </>
  );
  const otherHits = useHasTranscriptHits(search)
    ? (isAlone: boolean): ReactNode => <TranscriptHits search={search} isAlone={isAlone} />
    : undefined;
  return (
    <EpisodeBrowser header={header} otherHits={otherHits} search={search} most={MAX_EPISODES} />
  );
}
