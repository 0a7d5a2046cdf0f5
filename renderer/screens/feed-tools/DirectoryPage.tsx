import './directory.css';
import { Library } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  describeCounts,
  type CrawlCounts,
  type DirectoryStatus,
} from '#shared/contract/extras/directory.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { JobBar } from '../../components/JobBar.tsx';
import { Notice } from '../../components/Notice.tsx';
import { EmptyState, Loaded } from '../../components/Screen.tsx';
import { TextField } from '../../components/forms/fields.tsx';
import { useTask } from '../../components/forms/use-task.ts';
import { confirm } from '../../components/overlays/prompts.tsx';
import { useJob } from '../../state/progress.ts';
import { formatMoment } from '../../text/dates.ts';
import { DirectoryShows } from './DirectoryShows.tsx';

async function emptyDirectory(): Promise<void> {
  const isSure = await confirm({
    title: 'Empty the local directory?',
    body: 'Its shows, failures and crawl progress are forgotten. Your subscriptions stay.',
    action: 'Empty',
  });
  if (isSure) await act('directory.clear', {});
}

interface ContentsProps {
  status: DirectoryStatus;
  isCrawling: boolean;
  onRetry: () => unknown;
}

function Failures({ status: { failed, failures }, isCrawling, onRetry }: ContentsProps): ReactNode {
  const latest = failed > failures.length ? ` These are the latest ${failures.length}.` : '';
  return (
    <Notice
      tone="warning"
      details={failures.map(
        ({ url, message, attemptedAt }) => `${url}, ${formatMoment(attemptedAt)}: ${message}`,
      )}
      actions={
        <Button isDisabled={isCrawling} onPress={onRetry}>
          Try again
        </Button>
      }
    >
      {plural(failed, 'feed')} could not be crawled.{latest}
    </Notice>
  );
}

function Contents(props: ContentsProps): ReactNode {
  const { shows, episodes, blocked, failed } = props.status;
  if (shows + blocked + failed === 0) {
    return (
      <EmptyState icon={Library} title="The directory is empty">
        Crawl some feed URLs above, or run <code>podferry crawl import</code> for the whole Podcast
        Index.
      </EmptyState>
    );
  }
  return (
    <>
      <div className="row directory-counts">
        <h2>
          {plural(shows, 'show')}, {plural(episodes, 'episode')}
        </h2>
        {blocked > 0 && (
          <span className="muted">{plural(blocked, 'feed')} asked not to be listed</span>
        )}
        <span className="push">
          <Button variant="quiet" isDisabled={props.isCrawling} onPress={emptyDirectory}>
            Empty…
          </Button>
        </span>
      </div>
      {failed > 0 && <Failures {...props} />}
      {shows > 0 && <DirectoryShows />}
    </>
  );
}

export function DirectoryPage(): ReactNode {
  const [text, setText] = useState('');
  const status = useQuery('directory.status', {});
  const { result, error, isBusy, run } = useTask<CrawlCounts>();
  const job = useJob('crawl');
  const isCrawling = isBusy || job !== undefined;
  return (
    <div className="screen-body stack narrow">
      <p className="muted">
        Your own index of shows. The Add box searches it too, even with no connection.
      </p>
      <TextField
        label="Feed URLs"
        placeholder="One on each line"
        rows={3}
        code
        value={text}
        onChange={setText}
      />
      <div className="row">
        <Button
          variant="primary"
          isDisabled={text.trim() === ''}
          isPending={isCrawling}
          onPress={() => run(() => core.call('directory.crawl', { text }))}
        >
          Crawl
        </Button>
        <span className="muted" role="status">
          {job?.detail ?? (result && `Done: ${describeCounts(result) || 'nothing to crawl'}.`)}
        </span>
      </div>
      <JobBar job={job} />
      {error && <Notice tone="error">The crawl did not finish. {error}</Notice>}
      <Loaded query={status} what="the directory">
        {(data) => (
          <Contents
            status={data}
            isCrawling={isCrawling}
            onRetry={() => run(() => core.call('directory.retry', {}))}
          />
        )}
      </Loaded>
    </div>
  );
}
