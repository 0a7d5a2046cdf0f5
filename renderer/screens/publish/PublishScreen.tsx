import './publish.css';
import { BadgeCheck, Import, Plus, Podcast } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import type { Publication } from '#shared/publication.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded, ScreenHeader } from '../../components/Screen.tsx';
import { navigate } from '../../state/navigation.ts';
import { claimShow } from './ClaimDialog.tsx';
import { startShow } from './NewShowDialog.tsx';
import { ShowView } from './ShowView.tsx';

function Shows({ shows }: { shows: Publication[] }): ReactNode {
  const start = (
    <>
      <Button icon={Import} onPress={() => startShow('feed')}>
        Start from a feed…
      </Button>
      <Button variant="primary" icon={Plus} onPress={() => startShow('blank')}>
        New show
      </Button>
    </>
  );
  return (
    <>
      <ScreenHeader title="Publish" subtitle={plural(shows.length, 'show')}>
        <Button variant="quiet" icon={BadgeCheck} onPress={claimShow}>
          Claim a show…
        </Button>
        {shows.length > 0 && start}
      </ScreenHeader>
      {shows.length === 0 ? (
        <EmptyState icon={Podcast} title="Put a podcast of your own online" actions={start}>
          You need your recordings, and any web space that takes files by FTP, SFTP or as a folder.
        </EmptyState>
      ) : (
        <div className="screen-body">
          <ul className="cards" aria-label="Your shows">
            {shows.map(({ id, details, settings }) => (
              <li key={id}>
                <button onClick={() => navigate('publish', id)}>
                  <Podcast aria-hidden />
                  <strong className="truncate" dir="auto">
                    {details.title}
                  </strong>
                  <span className="muted truncate">{settings.baseUrl}</span>
                </button>
              </li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
}

/** With an id it shows that show, and without one all of them. */
export function PublishScreen({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useQuery('publish.list', {})} what="your shows">
      {(shows) => {
        const show = shows.find((each) => each.id === id);
        return show ? <ShowView show={show} /> : <Shows shows={shows} />;
      }}
    </Loaded>
  );
}
