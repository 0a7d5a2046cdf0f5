import '../feed-tools/feed-tools.css';
import { useEffect, useState, type ReactNode } from 'react';
import type { OutputOf } from '#shared/contract/index.ts';
import { cancelJobs } from '../../api/cancel-jobs.ts';
import { core } from '../../api/core.ts';
import { JobBar } from '../../components/JobBar.tsx';
import { ExternalLink } from '../../components/Notes.tsx';
import { Notice } from '../../components/Notice.tsx';
import { useTask } from '../../components/forms/use-task.ts';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { useJob } from '../../state/progress.ts';
import { FeedPicker } from '../feed-tools/FeedPicker.tsx';
import { withSource } from '../feed-tools/sources.ts';

function Claim(): ReactNode {
  const { result, error, isBusy, run } = useTask<OutputOf<'publish.claim'>>();
  const [page, setPage] = useState<string>();
  useEffect(
    () =>
      core.on('publish.claimOpened', ({ url }) => {
        setPage(url);
        window.open(url, '_blank', 'noopener,noreferrer');
      }),
    [],
  );
  return (
    <Sheet title="Claim a show">
      <p className="muted">
        If a feed's host offers the quick claim, you sign in there, and it confirms that the show is
        yours.
      </p>
      <div hidden={isBusy}>
        <FeedPicker
          action="Claim"
          onPick={(feed) => {
            setPage(undefined);
            return run(() => withSource(feed, (source) => core.call('publish.claim', { source })));
          }}
        />
      </div>
      {isBusy && page && (
        <Notice>
          Answer in your browser. If nothing opened,{' '}
          <ExternalLink href={page}>go to {new URL(page).host}</ExternalLink>.
        </Notice>
      )}
      <JobBar job={useJob('claim')} />
      {error && <Notice tone="error">{error}</Notice>}
      {result && (
        <Notice tone="success">
          The host confirms that <bdi>{result.title ?? 'the show'}</bdi> is yours.
        </Notice>
      )}
    </Sheet>
  );
}

export async function claimShow(): Promise<void> {
  await openDialog(() => <Claim />);
  await cancelJobs('claim', 'claim');
}
