import type { ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';
import { formatName } from '#shared/feed/format-name.ts';
import { plural } from '#shared/format.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Findings } from '../../components/Findings.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Working } from '../../components/Working.tsx';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { useJob } from '../../state/progress.ts';

function FeedHealth({ showId }: { showId: string }): ReactNode {
  const { data, error, reload } = useQuery('feeds.inspect', { source: { showId } });
  const isChecking = useJob('feed', showId) !== undefined;
  const again = <Button onPress={reload}>Check again</Button>;
  const working = <Working label="Checking the feed" onStop={() => cancelJobs(showId, 'feed')} />;
  if (isChecking) return working;
  if (error !== null)
    return (
      <Notice tone="error" actions={again}>
        The feed was not checked. {error}
      </Notice>
    );
  if (!data) return working;
  return (
    <>
      <div className="row">
        <p className="muted">
          {formatName(data.format)}, {plural(data.episodes.length, 'episode')}.
          {data.diagnostics.length > 0 &&
            ' Podferry can read this feed. Only its publisher can fix the problems below.'}
        </p>
        <span className="push">{again}</span>
      </div>
      <Findings diagnostics={data.diagnostics} />
    </>
  );
}

export async function openFeedHealth(show: Show): Promise<void> {
  await openDialog(() => (
    <Sheet title={`Feed health: ${show.title}`} wide>
      <FeedHealth showId={show.id} />
    </Sheet>
  ));
  await cancelJobs(show.id, 'feed');
}
