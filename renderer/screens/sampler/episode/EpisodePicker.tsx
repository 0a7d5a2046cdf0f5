import { useState, type ReactNode } from 'react';
import { useQuery } from '../../../api/use-query.ts';
import { Loaded } from '../../../components/Screen.tsx';
import { TextField } from '../../../components/forms/fields.tsx';
import { Sheet } from '../../../components/overlays/Dialog.tsx';

const MAX_SHOWN = 50;

export function EpisodePicker({ close }: { close: (episodeId: string) => void }): ReactNode {
  const [search, setSearch] = useState('');
  const query = useQuery('episodes.list', {
    search: search.trim() || undefined,
    limit: MAX_SHOWN,
  });
  return (
    <Sheet title="Choose an episode" wide>
      <TextField label="Search the library" value={search} onChange={setSearch} autoFocus />
      <Loaded query={query} what="the episodes">
        {({ items, total }) => (
          <>
            <ul className="bordered picks" aria-label="Episodes">
              {items.map(({ id, title, podcastTitle, file }) => (
                <li key={id}>
                  <button className="row pick" onClick={() => close(id)}>
                    <bdi className="truncate">{title}</bdi>
                    <bdi className="muted truncate">{podcastTitle}</bdi>
                    {file !== null && <span className="tag push">Downloaded</span>}
                  </button>
                </li>
              ))}
            </ul>
            {total === 0 && (
              <p className="muted">
                {search ? 'No episode has these words.' : 'The library has no episodes yet.'}
              </p>
            )}
            {total > MAX_SHOWN && (
              <p className="muted">These are the newest {MAX_SHOWN}. Search to find the others.</p>
            )}
          </>
        )}
      </Loaded>
    </Sheet>
  );
}
