import { useId, useState, type ReactNode } from 'react';
import type { FoundShow } from '#shared/contract/discovery.ts';
import { throwFirst } from '../../api/act.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Byline } from '../../components/Byline.tsx';
import { Cover } from '../../components/Cover.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Loaded } from '../../components/Screen.tsx';
import { Working } from '../../components/Working.tsx';
import { TextField } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { navigate } from '../../state/navigation.ts';
import { factsOf } from '../add/FoundList.tsx';

const MAX_SEARCH_LENGTH = 500;

function ListedShow({ show }: { show: FoundShow }): ReactNode {
  const { title, url, showId } = show;
  const ticket = useId();
  const { submit, isBusy, error } = useSubmit(async () => {
    const { errors } = await core.call('discovery.subscribe', { urls: [url ?? ''], ticket });
    throwFirst(errors);
  });
  const action = showId === null ? 'Subscribe' : 'Open';
  return (
    <li className="column">
      <div className="row">
        <Cover art={show.art} title={title} size={48} />
        <span className="found-text directory-show">
          <strong className="truncate" dir="auto">
            {title}
          </strong>
          <Byline name={show.author ?? undefined}>{factsOf(show)}</Byline>
          <span className="muted small truncate">{url}</span>
        </span>
        {showId !== null && <span className="tag">Subscribed</span>}
        <Button
          aria-label={`${action}: ${title}`}
          isPending={isBusy}
          onPress={() => (showId === null ? submit() : navigate('show', showId))}
        >
          {action}
        </Button>
      </div>
      {isBusy && <Working label="Subscribing" onStop={() => cancelJobs(ticket)} />}
      {error && <Notice tone="error">{error}</Notice>}
    </li>
  );
}

/** The local directory's best matches, or its latest shows. */
export function DirectoryShows(): ReactNode {
  const [typed, setTyped] = useState('');
  const words = typed.trim().slice(0, MAX_SEARCH_LENGTH);
  const found = useQuery('directory.search', { words });
  const empty = (
    <p className="muted" role="status">
      No show matches. Try fewer words.
    </p>
  );
  return (
    <>
      <TextField
        label="Search the directory"
        placeholder="Title, author or topic"
        value={typed}
        onChange={setTyped}
      />
      <Loaded query={found} what="the shows" empty={empty}>
        {(shows) => (
          <ul className="divided directory-shows" aria-label="Shows in the directory">
            {shows.map((show) => (
              <ListedShow key={show.url} show={show} />
            ))}
          </ul>
        )}
      </Loaded>
    </>
  );
}
